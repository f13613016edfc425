# `make lint` and `make format`, on everything or on FILES='...'. Included by the top Makefile.

.PHONY: lint format

SCRIPTS = $(shell grep -rlE '^.!.*(/| )(ba)?sh$$' .ci tests pipelines)
FILES ?= $(SOURCES) $(wildcard lib/*/*/*.h tests/*/*.h man/*.[1-9] tests/*/*.bats) \
    $(wildcard tests/*/*.bash tools/*.bash) $(SCRIPTS)

# A stamp per file lets make run the checks in parallel and skip what has not changed.
lint: $(patsubst %,$(BUILD)/lint/%.ok,$(sort $(FILES)))

$(BUILD)/lint/%.c.ok: %.c .clang-tidy .clang-format $(wildcard lib/*/*/*.h tests/*/*.h)
	$(call announce,LINT)
	$Qclang-format --dry-run --Werror $<
	$Qclang-tidy --quiet $< -- $(LANGUAGE) -Itests $(MPI_CFLAGS) $(WARNINGS) -fno-caret-diagnostics \
	    $(if $(filter %_nc.c,$<),-DNC=$(lastword $(COLOURS)))
	@touch $@

$(BUILD)/lint/%.h.ok: %.h .clang-format
	$(call announce,LINT)
	$Qclang-format --dry-run --Werror $<
	@touch $@

$(BUILD)/lint/man/%.ok: man/%
	$(call announce,LINT)
	$Qmandoc -Tlint -Wwarning $<
	@touch $@

$(BUILD)/lint/%.ok: %
	$(call announce,LINT)
	$Qshellcheck --external-sources --source-path=SCRIPTDIR $<
	@touch $@

format:
	clang-format -i $(filter %.c %.h,$(FILES))
