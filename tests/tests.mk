# The test programs, and the targets that run them. Included by the top Makefile.

.PHONY: test-programs all-programs check check-physics bench

test_programs = $(addprefix $(BUILD)/,$(call stems,$(filter $1,$(SOURCES))))
UNIT_TESTS := $(call test_programs,tests/unit/test_%)
BENCHMARKS := $(call test_programs,tests/bench/%)
PHYSICS_PROGRAMS := $(call test_programs,tests/physics/%)
TEST_PROGRAMS := $(UNIT_TESTS) $(BENCHMARKS) $(PHYSICS_PROGRAMS)
SUPPORT_LIB := $(BUILD)/lib/libsupport.a

$(BUILD)/obj/tests/%.o: LAYER_CFLAGS = -Itests $(MPI_CFLAGS) $(call package_cflags,cmocka)
$(SUPPORT_LIB): $(call objects,$(filter-out tests/unit/test_%,$(filter tests/unit/%,$(SOURCES))))

# A test of the analysis does not wait for the kernels to compile: only a program that includes a
# header of the simulation, directly or through a header in tests/, is linked with it.
SIMULATION := $(notdir $(wildcard lib/simulation/*))
simulation_users = $(shell grep -lF $(1:%=-e 'include "%') /dev/null $(wildcard tests/*/*.[ch]))
SIMULATION_HEADERS := $(filter %.h,$(call simulation_users,$(SIMULATION:=/)))
SIMULATION_USERS := $(call simulation_users,$(SIMULATION:=/) $(notdir $(SIMULATION_HEADERS)) \
    $(SIMULATION_HEADERS:tests/%=%))

$(TEST_PROGRAMS): LAYER_LIBS = $(MPI_LIBS) $(call package_libs,cmocka)
$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(CPU_CHECK) $(SUPPORT_LIB)
	$(call announce,LD)
	$Q$(LINK)
$(filter $(call test_programs,$(SIMULATION_USERS)),$(TEST_PROGRAMS)): $(SIMULATION_LIB)
$(TEST_PROGRAMS): $(ANALYSIS_LIB) $(COMMON_LIB)

# The unit tests, and a second nspt-evolve, fill the dead memory of a chain with NaN. The linker
# takes this object in place of the archive's.
POISON := $(BUILD)/obj/tests/poison.o
POISONED_EVOLVE := $(BUILD)/tests/poisoned/nspt-evolve
$(POISON): lib/simulation/langevin/workspace.c $(BUILD)/flags
	$(call announce,CC)
	$Q$(COMPILE) -DNSPT_POISON=1 -c -o $@ $<
$(filter $(call test_programs,$(SIMULATION_USERS)),$(UNIT_TESTS)): $(POISON)
$(POISONED_EVOLVE): LAYER_LIBS = $(MPI_LIBS)
$(POISONED_EVOLVE): $(BUILD)/obj/tools/nspt-evolve.o $(POISON) $(CPU_CHECK) $(SIMULATION_LIB) $(COMMON_LIB)
	$(call announce,LD)
	$Q$(LINK)

test-programs: $(TEST_PROGRAMS) $(POISONED_EVOLVE)
	@:

TEST_ENVIRONMENT = NSPT_BUILD='$(abspath $(BUILD))' NSPT_MPI=$(MPI) TEST_JOBS=$(TEST_JOBS)
TEST_JOBS ?= 2
# The longest suites begin first, so that no core idles at the end.
LONGEST := tests/tools/statistical.bats tests/tools/measure.bats
SUITES := $(sort $(wildcard tests/pipelines/*.bats tests/project/*.bats tests/tools/*.bats))
TESTS ?= $(filter-out $(OMIT),$(LONGEST) $(UNIT_TESTS) $(filter-out $(LONGEST),$(SUITES)))

check check-physics bench: all-programs

all-programs:
	@$(MAKE) $(JOBS) all test-programs

check:
	@$(TEST_ENVIRONMENT) tests/run $(TESTS)

check-physics:
	@$(TEST_ENVIRONMENT) tests/run $(sort $(wildcard tests/physics/*.bats))

bench:
	@$(TEST_ENVIRONMENT) PATH='$(abspath $(BUILD))/bin':"$$PATH" tests/bench/run

# Other builds, each in a folder of its own. `make check-avx2` tests one of them.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
VARIANTS := avx2 plain clang serial
options.avx2 := ARCH=avx2
options.plain := ARCH=plain
options.clang := CC=clang
options.serial := MPI=0
# These suites would take minutes, in C code that the others run too.
options.sanitized := CFLAGS='-O1 -g1 $(SANITIZERS)' OTHER_COLOURS='5 8' \
    OMIT='%/test_artefacts %/test_langevin $(patsubst %,tests/%.bats,tools/statistical tools/oneloop tools/stoutsums project/manual project/structure pipelines/%)'

.PHONY: check-builds $(VARIANTS:%=check-%) check-sanitized
$(VARIANTS:%=check-%) check-sanitized: check-%:
	@$(MAKE) BUILD=$(BUILD)/variants/$* $(options.$*) check

check-builds:
	@set -e; for variant in $(VARIANTS); do echo "== $$variant"; $(MAKE) check-$$variant; done

# What CI has time for: the unit tests of two builds that between them cover the four variants.
# They use one of the groups that are not unrolled. The analysis has no vectors, so one build of it will do.
.PHONY: check-unit check-portable
check-unit: all-programs
	@$(TEST_ENVIRONMENT) tests/run $(filter-out $(OMIT),$(UNIT_TESTS))

check-portable:
	@$(MAKE) BUILD=$(BUILD)/variants/portable $(options.avx2) $(options.clang) $(options.serial) \
	    OTHER_COLOURS=5 check-unit
	@$(MAKE) BUILD=$(BUILD)/variants/plain $(options.plain) OTHER_COLOURS=5 check-unit \
	    OMIT='$(addprefix %/,$(notdir $(filter-out $(call test_programs,$(SIMULATION_USERS)),$(UNIT_TESTS))))'

# Fuzzers need Clang and instrumented libraries, so they have a build folder of their own.
# They only read, so unrolled kernels would just be slow to compile.
.PHONY: fuzzers fuzz check-fuzzers
FUZZERS := $(call test_programs,tests/fuzz/%)
FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?= $(notdir $(FUZZERS))

# No reader calls the transforms, and Clang takes minutes to instrument them.
%/fuzz/obj/lib/simulation/series/butterfly.o: override CFLAGS += -fno-sanitize=all

$(FUZZERS): LAYER_LIBS = -fsanitize=fuzzer
$(FUZZERS): $(BUILD)/%: $(BUILD)/obj/%.o
	$(call announce,LD)
	$Q$(LINK)
$(filter $(call test_programs,$(SIMULATION_USERS)),$(FUZZERS)): $(SIMULATION_LIB)
$(FUZZERS): $(ANALYSIS_LIB) $(COMMON_LIB)

fuzzers:
	@$(MAKE) $(JOBS) BUILD=$(BUILD)/fuzz CC=clang MPI=0 COLOURS= OTHER_COLOURS='2 3' \
	    CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link -Wno-pass-failed' \
	    $(FUZZ_TARGETS:%=$(BUILD)/fuzz/tests/fuzz/%)

fuzz: fuzzers
	@set -e; for name in $(FUZZ_TARGETS); do \
	    corpus=$(BUILD)/fuzz/corpus/$$name; mkdir -p $$corpus; \
	    $(BUILD)/fuzz/tests/fuzz/$$name -max_total_time=$(FUZZ_SECONDS) -close_fd_mask=3 $(FUZZ_OPTIONS) \
	        -artifact_prefix=$$corpus- $$corpus $$(ls -d tests/fuzz/corpus/$$name 2>/dev/null); \
	done

check-fuzzers:
	@$(MAKE) fuzz FUZZ_OPTIONS='-runs=0 -verbosity=0'
