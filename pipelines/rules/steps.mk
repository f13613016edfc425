# The rules are ordinary ones, whose recipe is a command that ends in >$@:
#
#     %/sums.txt: %/series.txt
#         nspt-resum --beta 6 $< >$@
#
# Their shell is scripts/step, which runs the command only if it, the contents of an input or nspt itself
# have changed. A rule names any further outputs in `also`. An empty `edition` lets a target outlast a
# change of nspt. The variables in capitals come from nspt-study, which also writes the rules of the runs.

SHELL := $(SHARE)/scripts/step
.SECONDARY:
.SECONDEXPANSION:
.DEFAULT_GOAL := all
$(if $(findstring n,$(firstword -$(MAKEFLAGS))),,$(eval .SILENT:))

$(foreach name,MAIN SHOWN DETAILS OUTPUTS also,$(eval $(name) :=))
edition := $(NSPT_EDITION)
export NSPT_TARGET = $@
export NSPT_INPUTS = $^
export NSPT_ALSO = $(also)
export NSPT_MADE_BY = $(edition)
$(RUNS) $(FIELDS): private edition := $(CHAIN_OPTIONS)
$(sort $(DATA)): ;

# How runs are carried out is no part of their commands, so that a change redoes nothing. Jobs that make
# runs side by side must not each take every core.
THREADS := $(or $(THREADS),$(if $(NSPT_SIDE_BY_SIDE),1))
HOW := $(strip $(foreach name,THREADS LAUNCHER DEADLINE SEGMENT EVOLVE_OPTIONS,$(if $($(name)),$(name))))
exported = $(if $(filter THREADS,$(name)),OMP_NUM,NSPT)_$(name)
$(foreach name,$(HOW),$(eval export $(exported) = $$($(name))))

comma := ,
quote = '$(subst ','\'',$1)'
scripts := $(SHARE)/scripts
extract := $(scripts)/extract
latex := nspt-table --format latex --select n,value,error --headings
skip := $(SKIP:%=--skip %)

# A place is a folder such as L8, or infinite, whose series is empty if the lattices cannot fix it.
INFINITE := $(if $(word 2,$(FOLDERS)),infinite)
PLACES := $(FOLDERS) $(INFINITE)
LAST := $(lastword $(FOLDERS))
SIZES := $(FOLDERS:L%=%)
tabulate := nspt-report --lattices $(subst $() ,$(comma),$(strip $(SIZES) $(INFINITE))) --table
where = $(if $(filter infinite,$*),at infinite volume,L = $(*:L%=%))

# A figure is drawn by $(draw) SCRIPT 'GNUPLOT ASSIGNMENTS' $(also) INPUTS.
draw := $(scripts)/draw
figures/%.svg: private also = $(@:.svg=.pdf)
figures/%.pdf: figures/%.svg ;
