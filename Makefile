define HELP
make                 build the tools into $(BUILD)/bin
make deps            install the Debian packages that are missing
make demo            simulate a small lattice, through to the condensate (minutes)
make condensate      the gluon condensate with two staggered flavours on 8^4 (2 core-hours)
make paper           redo the paper's analysis from its published coefficients (seconds)
make results         redo our analysis from the stored data (minutes)
make critical-mass   the critical mass of Wilson fermions to eight loops (4 core-minutes)
make loops           Creutz ratios and the static potential on 6^4 (minutes)
make flow-coupling   the coupling of the Wilson flow on 10^4 (10 core-minutes)
make order-36        all the orders of the paper on 8^4, from eight replicas (6 core-hours)
make validation      simulate 8^4 and compare with the paper (15 core-minutes)
make pure            pure SU(3) at infinite volume, from 4^4 to 12^4 (4 core-hours)
make staggered       the paper's theory on 6^4 to 12^4 (4 core-hours)
make symanzik        the plaquette of that action to order 20; also iwasaki, dbw2, clover (up to an hour)
make high-order-mass the critical mass to twelve loops on 4^4 to 8^4 (a core-hour)
make quenched-mass   the same with no sea (half a core-hour)
make flavours        the plaquette with 0 to 12 flavours (an hour); colours, of SU(2) to SU(6)
make bilinears       kappa_c, Z_V, Z_A and Z_P/Z_S to twelve loops (30 minutes); also clover-, sea-bilinears
make stout           the plaquette with stout links (an hour); stout-bilinears gives kappa_c and the Z factors
make self-energy     the static quark's renormalon (30 minutes); also smeared-quark, adjoint-sea
make renormalon      the same with 0 to 12 flavours (12 core-hours)
                     These work in OUT=$(BUILD)/<target>, and take SETTINGS=FILE.
make demo plan       forecast the errors, time and memory of any of these, and run nothing
make demo status     show how far it is, and its result so far
make check           run the quick tests, or those in TESTS='...'
make check-physics   run the long statistical tests
make check-sanitized run the quick tests under ASan and UBSan
make check-builds    run the quick tests on the AVX2, plain, Clang and MPI=0 builds
make bench           time a step; PEER=COMMAND times another program beside it
make fuzz            run each fuzzer for FUZZ_SECONDS=300
make lint, format    check or format everything, or FILES='...'
make install         install under DESTDIR and PREFIX=$(PREFIX); uninstall undoes it
make dist            make a source tarball in $(BUILD)
make clean           remove what was compiled; the results of pipelines stay

Options: ARCH=native|avx2|plain|<a value for -march>, MPI=0, BUILD=FOLDER, WERROR=1, V=1,
COLOURS='2 3' (the groups with unrolled kernels), CC, CPPFLAGS, CFLAGS, LDFLAGS, LDLIBS, PKG_CONFIG, MPI_PACKAGE
endef

ifneq ($(filter 3.% 4.0 4.1,$(MAKE_VERSION)),)
$(error nspt needs GNU make 4.2 or later, and this is $(MAKE_VERSION))
endif

BUILD ?= build
PREFIX ?= /usr/local

# `make ARCH=avx2` and then `make install` must install that build, not make a native one.
OPTIONS := ARCH MPI COLOURS OTHER_COLOURS WERROR CC CPPFLAGS CFLAGS LDFLAGS LDLIBS MPI_PACKAGE
ifneq ($(and $(filter install,$(MAKECMDGOALS)),$(wildcard $(BUILD)/options.mk)),)
include $(BUILD)/options.mk
$(foreach v,$(OPTIONS),$(if $(filter default undefined,$(origin $v)),$(eval $v := $$(built.$v))))
endif

ARCH ?= native
MPI ?= 1
COLOURS ?= 2 3
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
MPI_PACKAGE ?= ompi-c

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all
.PHONY: all deps help clean FORCE

# For a sub-make: every core, unless the user chose a number of jobs.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

deps:
	@.ci/deps

LATER := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))
ifneq ($(LATER),)

# Libraries are looked up while make reads its files, so the other goals need a new make.
.PHONY: after-deps $(LATER)
$(LATER): after-deps
	@:
after-deps: deps
	@$(MAKE) $(LATER)

else

include lib/build.mk tools/install.mk tests/tests.mk .ci/lint.mk

PIPELINES := demo condensate paper critical-mass loops flow-coupling validation pure staggered
PIPELINES += symanzik iwasaki dbw2 clover high-order-mass quenched-mass order-36
PIPELINES += flavours colours bilinears clover-bilinears sea-bilinears self-energy smeared-quark renormalon adjoint-sea stout stout-bilinears
STORED := staggered-results order-36-results pure-results mass-results flavours-results colours-results
STORED += bilinears-results clover-bilinears-results renormalon-results smeared-quark-results adjoint-sea-results
STORED += sea-bilinears-results stout-bilinears-results stout-results
PIPELINES += $(STORED)
.PHONY: tools results $(PIPELINES)

tools:
	@$(MAKE) $(JOBS) all

results: OUT ?= $(BUILD)
results: tools
	@for study in $(STORED); do $(MAKE) $$study OUT='$(OUT)'/$$study || exit; done

# The critical mass is iterated if its folder was begun that way, or a setting of the iteration is given.
iterated = $(THETAS)$(LOOKAHEAD)$(MOMENTUM_DEGREE)$(GAUGEFIX_OPTIONS)$(CRITMASS_OPTIONS)$(shell ls -d '$(OUT)'/L*/order1 2>/dev/null)

# Paths are relative, because make cannot cope with a space in the path of the source tree.
$(PIPELINES): OUT ?= $(BUILD)/$@
$(PIPELINES): SETTINGS ?= pipelines/settings/$(if $(iterated),$@,$(patsubst self-energy,static-quark,$(@:critical-mass=zero-modes))).mk
$(PIPELINES): tools
	@mkdir -p '$(OUT)'
	@PATH='$(abspath $(BUILD))/bin':"$$PATH" $(MAKE) $(JOBS) -C '$(OUT)' \
	    -f "$$(realpath --relative-to='$(OUT)' pipelines/Makefile)" \
	    SETTINGS="$$(realpath --relative-to='$(OUT)' '$(SETTINGS)')" $(filter plan status,$(MAKECMDGOALS))

.PHONY: plan status
plan status:
	@: $(if $(filter $(PIPELINES),$(MAKECMDGOALS)),,$(error name a pipeline too, as in 'make demo $@'))

help:
	@: $(info $(HELP))

clean:
	rm -rf $(addprefix $(BUILD)/,bin lib obj tests lint fuzz variants flags options.mk sources)

endif
