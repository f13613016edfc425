# The pipelines are ordinary rules, whose recipe is one step:
#
#     %/sums.txt: %/series.txt
#         $(step) nspt-resum --beta 6 $<
#
# The target is what the command prints, and its messages are kept in .steps/TARGET.log. It is made
# again if the command, the contents of a prerequisite or nspt itself have changed. So a setting
# affects exactly the steps in whose commands it appears, and what follows from them.
step = @. $(SHARE)/scripts/step.bash $@ '$^' '$(edition)' \#
# A further output, beside the target, is written as $(also)/NAME, and has a rule with no recipe.
also := @also
# figures/NAME.svg: INPUTS, with the recipe $(draw) SCRIPT 'GNUPLOT ASSIGNMENTS'.
draw = $(step) env files='$^' draw

.SECONDARY:
.SECONDEXPANSION:
SHELL := bash

# The tools beside these rules, installed or built in place, serve if PATH has none.
export NSPT_SHARE := $(SHARE)
export PATH := $(SHARE)/scripts:$(PATH):$(SHARE)/../../bin:$(SHARE)/../build/bin
export LC_NUMERIC := C

comma := ,
hash := \#
space := $() $()
quote = '$(subst ','\'',$1)'
commas = $(subst $(space),$(comma),$(strip $1))
# $(shell $(script)NAME ...) runs one of scripts/ while make reads its rules.
script = PATH=$(call quote,$(PATH)) LC_NUMERIC=C $(SHARE)/scripts/

edition := $(shell PATH=$(call quote,$(PATH)); tool=$$(type -P nspt-table); \
    cksum "$${tool%/*}"/nspt-* $(SHARE)/{plots/*,scripts/*,rules/hints.txt} 2>/dev/null | cut -d' ' -f1 | cksum)

# The folder of a target is L8 or infinite, and its lattice 8, also for tables/L8-sums.tsv.
this = $@
folder = $(firstword $(filter-out tables figures,$(subst -, ,$(subst /, ,$(this)))))
lattice = $(folder:L%=%)
place = $(if $(filter infinite,$(folder)),at infinite volume,L = $(lattice))
latex := nspt-table --format latex --select n,value,error --headings

# What a pipeline makes: the tables and figures of its report, and its other outputs.
TABLES :=
FIGURES :=
OUTPUTS :=

figures/%.pdf: figures/%.svg
	$(step) env type=pdf $(file <.steps/$<.command)
