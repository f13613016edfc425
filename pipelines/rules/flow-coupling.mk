# The coupling of the Wilson flow. For each lattice: fit.txt -> flow-coupling.txt

DERIVED := flow-coupling.txt
QUOTED := c$(words $(wordlist 2,99,$(subst $(comma), ,$(FLOW_C))))
include $(SHARE)/rules/joint.mk

L%/flow-coupling.txt: L%/fit.txt
	$(derive) flow-coupling $< >$@

tables/L%-coupling.tsv: L%/flow-coupling.txt
	$(extract) 'Coefficients k_n of the flow coupling in $(powers), L = $* (clover = 0 is the plaquette)' \
	    c,flow_time,clover,tree,n,value,error$(if $(filter msbar,$(COUPLING)),$(comma)continuum) $< >$@
figures/L%-coupling.svg: L%/flow-coupling.txt
	$(draw) flow-coupling 'scheme="$(COUPLING)"' $(also) $^ >$@

SYMBOL := k
MAIN := $(FOLDERS:%=figures/%-coupling.svg) $(FOLDERS:%=tables/%-coupling.tsv)
