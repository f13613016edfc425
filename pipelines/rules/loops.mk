# Wilson loops. For each lattice: fit.txt -> creutz.txt and potential.txt

$(if $(filter 1 0%,$(LOOP)),$(call refuse,LOOP = $(LOOP) must be a number such as 2 or more))
measurement = --observable wilson-loop --loop ..$(LOOP)x$(LOOP)
QUOTED := creutz chi$(LOOP)x$(LOOP)
include $(SHARE)/rules/joint.mk

L%/creutz.txt: L%/fit.txt
	$(step) $(derive) creutz $<
L%/potential.txt: L%/fit.txt
	$(step) $(derive) potential $<

tables/L%-creutz.tsv: L%/creutz.txt
	$(step) extract 'The Creutz ratios chi(r,t) in $(powers), L = $*' r,t,n,value,error $<
tables/L%-potential.tsv: L%/potential.txt
	$(step) extract 'The static potential V(r) from the times t - 1 and t, in $(powers), L = $*' r,t,n,value,error $<
figures/L%-potential.svg: L%/potential.txt
	$(draw) potential

TABLES += $(foreach L,$(FOLDERS),tables/$L-potential.tsv tables/$L-creutz.tsv)
FIGURES += $(FOLDERS:%=figures/%-potential.svg)
SYMBOL := 'chi($(LOOP),$(LOOP))'
