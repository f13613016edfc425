# Before the runs, `make plan` forecasts their cost and errors. While they go on, `make status` shows
# how far they are. Both work in a temporary folder, $work, so they disturb no other make.

.PHONY: plan status
plan status: $(filter chiral.txt,$(file.MC))
in_work = set -e -o pipefail; export work=$$(mktemp -d); trap 'rm -r "$$work"' EXIT; exec 3>&1

# The last arguments of scripts/glance, which shows the series $work/L8.txt and what follows from them.
onwards = $(call quote,$(if $(INFINITE),$(UNRESOLVED) $$work/fits $(VOLUME_OPTIONS))) \
    $(call quote,$(if $(subtract),nspt-resum $(couplings) $(RESUM_OPTIONS) | $(subtract) --summary)) $(FOLDERS:%=$$work/%.txt)
# After a command, these leave its warnings out, or print the worst of each kind.
quietly = 2>&1 >&3 | tee $$work/log | sed '/: warning: /d' >&2
briefly = $(quietly); nspt-report $(hints) --warnings $$work/log >&2

# A pipeline may have other costs than the stages, other_runs beside its CHAINS, and a MEASUREMENT that reads their fields.
costs ?= $(stages)
runs_of_chain = $(foreach stage,$(costs),$(lattice):$(tau):$(stage):$(replica):$(warm_up_time))
on_4 = $(foreach this,L4,$(dynamics) --tau $(largest_tau))
needs_of = NSPT_THREADS=$(or $(THREADS),1) plan
needs = $(needs_of) '$(foreach this,$(filter $(this)%,$(CHAINS:=.txt)),$(runs_of_chain))' $(dynamics)
forecast = nspt-plan --like $(call commas,$(foreach name,FORECAST,$(foreach L,*,$(files)))) --powers $(call commas,$(FITTED_POWERS))
jobs = $(or $(patsubst -j%,%,$(filter -j%,$(MAKEFLAGS))),$(CORES))

plan:
ifdef SIMULATED
	@set -e; $(foreach this,$(PLANS),echo '$(basename $(this)):'; $(dry_run); echo;)
ifneq ($(and $(filter condensate,$(PIPELINE)),$(FORECAST)),)
	@$(in_work); { $(foreach this,$(FOLDERS:=/),$(needs) | $(forecast) >$$work/$(folder).txt;) } $(briefly); \
	    glance 'Forecast of the coefficients' n,value,error,percent? $(onwards) $(quietly)
endif
	@$(in_work); timing '$(sort $(foreach this,$(FOLDERS),$(ORDERS)))' $(MEASURE_TIME) $(call quote,$(MEASUREMENT)) $(on_4) >$$work/timing; \
	    { $(foreach this,$(FOLDERS:=/),$(needs);) $(needs_of) '$(other_runs)' $(foreach this,L4,$(dynamics)); } | \
	    nspt-plan --timing $$work/timing $(jobs:%=--jobs %)
else
	@echo 'These settings need no runs.'
endif

# The pipeline's `so_far` makes a series of "$@", which are copies of the growing histories.
snapshots = $(if $(SIMULATED),$$(find $$work -path "$$work/$(folder)/*.txt" | sort),$(histories) $(file.SERIES.$(folder)))
analyse = set -- $(snapshots); [ -n "$$1" ] && $(so_far) >$$work/$(folder).txt || echo '$(folder) has no result yet.'
status:
	@$(in_work); $(if $(SIMULATED),NSPT_LOOK=$$work $(MAKE) -s -f $(SHARE)/Makefile runs;) \
	    { $(foreach this,$(FOLDERS),$(analyse);) glance 'The coefficients so far' n,value,error $(onwards); } $(briefly)

# In that make no step runs, and the command of a history only looks at its chain.
ifdef NSPT_LOOK
.NOTPARALLEL:
step = exit \#
run = for file in $^; do [ -e $$file ] || exec echo "$@ waits for $$file"; done; history=$@
endif
