# `make install`, `make uninstall` and `make dist`. Included by the top Makefile.

.PHONY: install uninstall dist

VERSION = $(shell sed -n 's/.*define NSPT_VERSION "\(.*\)"/\1/p' lib/common/cli/*.[ch])
NAMES := $(notdir $(TOOLS))
PAGES := $(notdir $(wildcard man/*.[1-9]))

BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
to_bin = $(call quote,$(DESTDIR)$(BINDIR))
to_man = $(call quote,$(DESTDIR)$(MANDIR))
to_share = $(call quote,$(DESTDIR)$(DATADIR)/nspt)
to_completions = $(call quote,$(DESTDIR)$(DATADIR)/bash-completion/completions)

install: all
	install -d $(to_bin) $(to_completions)
	install -m 755 $(TOOLS) $(to_bin)
	@set -e; for page in $(PAGES); do install -D -m 644 man/$$page $(to_man)/man$${page##*.}/$$page; done
	@set -e; for name in $(NAMES); do install -m 644 tools/completion.bash $(to_completions)/$$name; done
	@set -e; for file in $$(find pipelines -type f); do \
	    if [ -x $$file ]; then mode=755; else mode=644; fi; \
	    install -D -m $$mode $$file $(to_share)/$${file#pipelines/}; \
	done
	@share=$(call quote,$(call quote,$(DATADIR)/nspt)) bin=$(call quote,$(call quote,$(BINDIR))) \
	    awk -F= '$$1 == "share" || $$1 == "bin" { $$0 = $$1 "=" ENVIRON[$$1] } 1' \
	    pipelines/slurm-job >$(to_share)/slurm-job
	@echo 'The pipelines are in' $(to_share)'; see man nspt.'

# Only our own files go: a user's settings beside them stay, and with them their folder.
uninstall:
	@for name in $(NAMES); do rm -f $(to_bin)/$$name $(to_completions)/$$name; done
	@for page in $(PAGES); do rm -f $(to_man)/man$${page##*.}/$$page; done
	@for file in $$(find pipelines -type f); do rm -f $(to_share)/$${file#pipelines/}; done
	@if [ -d $(to_share) ]; then find $(to_share) -type d -empty -delete; fi

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/dist.part --sort=name --owner=0 --group=0 --transform='s,^,nspt-$(VERSION)/,S' \
	    $(wildcard Makefile README.md tools lib pipelines tests man .ci .clang-* .gitignore)
	mv $(BUILD)/dist.part $(BUILD)/nspt-$(VERSION).tar.gz
