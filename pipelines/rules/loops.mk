# Wilson loops. For each lattice: fit.txt -> creutz.txt and potential.txt

DERIVED := creutz.txt
QUOTED := chi$(LOOP)x$(LOOP)
include $(SHARE)/rules/joint.mk

L%/creutz.txt: L%/fit.txt
	$(derive) creutz $< >$@
L%/potential.txt: L%/fit.txt
	$(derive) potential $< >$@

tables/L%-creutz.tsv: L%/creutz.txt
	$(extract) 'The Creutz ratios chi(r,t) in $(powers), L = $*' r,t,n,value,error $< >$@
tables/L%-potential.tsv: L%/potential.txt
	$(extract) 'The static potential V(r) from the times t - 1 and t, in $(powers), L = $*' r,t,n,value,error $< >$@
figures/L%-potential.svg: L%/potential.txt
	$(draw) potential '' $(also) $^ >$@

SYMBOL := 'chi($(LOOP),$(LOOP))'
MAIN := $(FOLDERS:%=figures/%-potential.svg) $(FOLDERS:%=tables/%-creutz.tsv)
SHOWN := $(FOLDERS:%=tables/%-potential.tsv)
