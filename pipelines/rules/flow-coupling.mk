# The coupling of the Wilson flow. For each lattice: fit.txt -> flow-coupling.txt

# sqrt(8 t) = c L, with the extent in x.
flow_times = $(shell printf '%s\n' $(FLOW_C) | LC_ALL=C sort -g | \
    LC_ALL=C awk '{ printf "%.12g\n", ($$1 * $(firstword $(subst x, ,$(lattice)))) ^ 2 / 8 }')
measurement = --observable energy --flow-time $(call commas,$(flow_times)) --flow-step $(FLOW_STEP)
QUOTED := flow-coupling c$(words $(wordlist 2,99,$(FLOW_C)))
include $(SHARE)/rules/joint.mk

L%/flow-coupling.txt: L%/fit.txt
	$(step) $(derive) flow-coupling $<

tables/L%-coupling.tsv: L%/flow-coupling.txt
	$(step) extract 'Coefficients k_n of the flow coupling in $(powers), L = $* (clover = 0 is the plaquette)' \
	    c,flow_time,clover,tree,n,value,error$(if $(filter msbar,$(COUPLING)),$(comma)continuum) $<
figures/L%-coupling.svg: L%/flow-coupling.txt
	$(draw) flow-coupling 'scheme="$(COUPLING)"'

TABLES += $(FOLDERS:%=tables/%-coupling.tsv)
FIGURES += $(FOLDERS:%=figures/%-coupling.svg)
SYMBOL := k
