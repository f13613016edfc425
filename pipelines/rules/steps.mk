# The one kind of rule that the pipelines are made of.

MAKEFLAGS += --no-builtin-rules --no-builtin-variables --no-print-directory
.DEFAULT_GOAL := all
.PHONY: all FORCE

# The tools beside these rules, installed or built in place, serve if PATH has none.
export NSPT_SHARE := $(SHARE)
export PATH := $(SHARE)/scripts:$(PATH):$(SHARE)/../../bin:$(SHARE)/../build/bin
export LC_NUMERIC := C

comma := ,
hash := \#
space := $() $()
quote = '$(subst ','\'',$1)'
quoted = $(foreach word,$1,$(call quote,$(word)))
commas = $(subst $(space),$(comma),$(strip $1))
# $(call option,NAME,WORDS): --NAME with the words as a list, or nothing if there are none.
option = $(if $(strip $2),--$1 $(call quote,$(call commas,$2)))
# $(call field,N,a:b:c)
field = $(word $1,$(subst :, ,$2))

# $(call count_to,N): 1 2 ... N, with no process in the usual case.
count_to = $(if $(filter 1,$1),1,$(shell seq $1))
# $(call script,NAME ARGUMENTS): what one of scripts/ prints, while make reads its rules.
script = $(shell PATH=$(call quote,$(PATH)) LC_NUMERIC=C $(SHARE)/scripts/$1)

# $(call step,TARGET,INPUTS,COMMAND[,OTHER OUTPUTS])
# TARGET is the standard output of COMMAND, and its messages are kept in .steps/TARGET.log.
# It is made again when an input is newer or when COMMAND is not the one that made it, so a
# setting affects exactly the steps whose commands it appears in, and what follows from them.
step = $(eval $(step_rule))
define step_rule
STEPS_MADE += $1
outputs.$1 := $1 $4
command.$1 := $$(strip $$3)
$1: $2 $$(if $$(findstring <$$(command.$1)>,<$$(strip $$(file <.steps/$1.command))>),,FORCE) \
    $(if $(filter-out $(wildcard $4),$4),FORCE)
	@bash $(SHARE)/scripts/step $$@ $$(call quote,$$(command.$$@)) $4
$(if $4,$4: $1 ;)
endef
STEPS_MADE :=

# $(call awk_step,TARGET,PROGRAM,INPUTS[,AWK OPTIONS]), with a program from tables/.
awk_step = $(call step,$1,$3 $(SHARE)/tables/$2.awk $(SHARE)/tables/cells.awk,tabulate $2 '$(strip $3)' $4)

# $(call table,NAME,PROGRAM,INPUTS[,AWK OPTIONS]): tables/NAME.tsv, a table for people to read.
table = $(call awk_step,tables/$1.tsv,$2,$3,$4)$(eval TABLES += tables/$1.tsv)
# $(call extract,NAME,INPUTS,COLUMNS,TITLE): the same for columns that are shown as they are.
# An empty input stands for a result that the data do not determine.
extract = $(call step,tables/$1.tsv,$2,echo '$(strip $4)'; if test -s $(firstword $2); \
    then nspt-table --format tsv --notation compact $(call option,select,$3) $2; \
    else echo 'not determined; see the warnings'; fi)$(eval TABLES += tables/$1.tsv)
TABLES :=
# $(call latex,NAME,SERIES,HEADING): tables/NAME.tex.
latex = $(call step,tables/$1.tex,$2,test ! -s $2 || \
    nspt-table --format latex $(call option,select,n value error) $(call option,headings,$$n$$ $$$3$$) $2)

# $(call figure,NAME,SCRIPT,INPUTS[,VARIABLES]): figures/NAME.svg and .pdf. The script finds its inputs
# in `files`. VARIABLES are gnuplot assignments, made of checked settings and never of a file's text.
figure = $(foreach type,svg pdf,$(call step,figures/$1.$(type),$3 $(SHARE)/plots/$2.gp $(SHARE)/plots/style.gp, \
    env LC_ALL=C.UTF-8 gnuplot -d -e 'type="$(type)"; files="$(strip $3)"; $4' $(SHARE)/plots/style.gp $(SHARE)/plots/$2.gp))$(eval \
    FIGURES += figures/$1.svg)$(eval CAPTIONED += figures/$1.svg:$2)
FIGURES :=
CAPTIONED :=
