# Compiles lib/ and links tools/. Included by the top Makefile.

ARCH_FLAGS_plain :=
ARCH_FLAGS_avx2 := -march=haswell -mtune=generic
ARCH_FLAGS := $(if $(filter plain avx2,$(ARCH)),$(ARCH_FLAGS_$(ARCH)),-march=$(ARCH))

# The headers of other projects are system headers, so that their warnings are not ours.
package_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $1 2>/dev/null))
package_libs = $(shell $(PKG_CONFIG) --libs $1 2>/dev/null)

# Outside Debian, LAPACKE is often a part of OpenBLAS.
has_package = $(shell $(PKG_CONFIG) --exists $1 2>/dev/null && echo $1)
PACKAGES := fftw3 $(or $(call has_package,lapacke),$(call has_package,openblas),lapacke) gsl libxxhash zlib jansson
PACKAGE_CFLAGS := $(call package_cflags,$(PACKAGES))
PACKAGE_LIBS := $(call package_libs,$(PACKAGES))
ifneq ($(MPI),0)
MPI_CFLAGS := -DNSPT_MPI=1 $(call package_cflags,$(MPI_PACKAGE))
MPI_LIBS := $(call package_libs,$(MPI_PACKAGE))
endif

# The kernels for COLOURS are unrolled. The other groups are quick to compile, and slower to run.
OTHER_COLOURS ?= 2 3 4 5 6 7 8
ALL_COLOURS := $(sort $(COLOURS) $(OTHER_COLOURS))
ifneq ($(filter-out 2 3 4 5 6 7 8,$(ALL_COLOURS)),)
$(error COLOURS takes numbers from 2 to 8 with blanks between them, not '$(COLOURS)')
endif

WARNINGS := -Wall -Wextra -Wstrict-prototypes -Wmissing-prototypes $(if $(filter 1,$(WERROR)),-Werror)
# No -ffast-math: sums keep their order, and NaN stays detectable.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 \
    -Ilib/simulation -Ilib/analysis -Ilib/common \
    -D'FOR_EACH_NC(X)=$(foreach n,$(ALL_COLOURS),X($n))' \
    -fopenmp -ffp-contract=fast -fno-math-errno $(ARCH_FLAGS) $(PACKAGE_CFLAGS)
COMPILE = $(CC) $(LANGUAGE) $(LAYER_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) -fopenmp $(CFLAGS) -Wl,--as-needed $(LDFLAGS) -o $@ $(filter %.o,$^) \
    $(filter %.a,$^) $(LAYER_LIBS) $(PACKAGE_LIBS) -lm $(LDLIBS)

SIMULATION_TOOLS := nspt-evolve nspt-measure nspt-gaugefix nspt-flow nspt-scidac

# A source named *_nc.c gives one object for each number of colours.
stems = $(basename $(filter-out %_nc.c,$1)) \
    $(foreach n,$(ALL_COLOURS),$(patsubst %.c,%$n,$(filter %_nc.c,$1)))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(call stems,$1))
# Each wing of lib/ makes an archive.
wing_objects = $(call objects,$(sort $(wildcard lib/$1/*/*.c)))

SOURCES := $(sort $(wildcard lib/*/*/*.c tools/*.c tests/*/*.c))
TOOLS := $(patsubst tools/%.c,$(BUILD)/bin/%,$(filter tools/%,$(SOURCES)))
SIMULATION_LIB := $(BUILD)/lib/libsimulation.a
ANALYSIS_LIB := $(BUILD)/lib/libanalysis.a
COMMON_LIB := $(BUILD)/lib/libcommon.a
# Nothing calls the CPU check, so the linker would not take it from an archive.
CPU_CHECK := $(call objects,lib/common/cli/cpu.c)

all: $(TOOLS)
	@:

quote = '$(subst ','\'',$1)'
unless_holds = $(if $(findstring <$(strip $2)>,<$(strip $(file <$1))>),,FORCE)

# Objects depend on the flags, and archives on the list of sources, through a file that holds them.
FLAGS := $(COMPILE) $(COLOURS) $(MPI_CFLAGS) $(LDFLAGS) $(MPI_LIBS) $(PACKAGE_LIBS) $(LDLIBS)
$(BUILD)/flags: $(call unless_holds,$(BUILD)/flags,$(FLAGS))
	@missing='$(foreach p,$(PACKAGES) $(if $(MPI_CFLAGS),$(MPI_PACKAGE)),$(if $(call has_package,$p),,$p))'; \
	    for header in lapacke.h Random123/philox.h; do echo "#include <$$header>" | \
	        $(CC) $(PACKAGE_CFLAGS) $(CPPFLAGS) $(CFLAGS) -E -x c - >/dev/null 2>&1 || missing="$$missing $$header"; done; \
	    set -- $$missing; [ $$# = 0 ] || { echo "Not found by $(PKG_CONFIG) and $(firstword $(CC)): $$*. Run make deps, or see" \
	        'INSTALLING in man/nspt.7 (MPI=0 builds without MPI).' >&2; exit 1; }
	@mkdir -p $(@D)
	@printf '%s\n' $(foreach v,$(OPTIONS),$(call quote,built.$v := $(subst $$,$$$$,$($v)))) \
	    >$(BUILD)/options.mk
	@printf '%s\n' $(call quote,$(FLAGS)) >$@

$(BUILD)/sources: $(call unless_holds,$(BUILD)/sources,$(SOURCES))
	@mkdir -p $(@D) && echo $(SOURCES) >$@

# V=1 shows whole commands.
ifeq ($(V),1)
announce = @mkdir -p $(@D)
else
announce = @mkdir -p $(@D) && echo '  $1 $@'
Q := @
endif

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	$(call announce,CC)
	$Q$(COMPILE) -c -o $@ $<

define colour_rule
$(BUILD)/obj/%_nc$1.o: %_nc.c $(BUILD)/flags
	$$(call announce,CC)
	$$Q$$(COMPILE) -DNC=$1 $(if $(filter $1,$(COLOURS)),,-DUNROLLED=0) -c -o $$@ $$<
endef
$(foreach n,$(ALL_COLOURS),$(eval $(call colour_rule,$n)))

$(call wing_objects,simulation) $(SIMULATION_TOOLS:%=$(BUILD)/obj/tools/%.o): \
    LAYER_CFLAGS = $(MPI_CFLAGS)

$(SIMULATION_LIB): $(call wing_objects,simulation)
$(ANALYSIS_LIB): $(call wing_objects,analysis)
$(COMMON_LIB): $(filter-out $(CPU_CHECK),$(call wing_objects,common))
$(BUILD)/lib/%.a: $(BUILD)/sources
	$(call announce,AR)
	$Qrm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

SIMULATION_PROGRAMS := $(filter $(SIMULATION_TOOLS:%=$(BUILD)/bin/%),$(TOOLS))
$(SIMULATION_PROGRAMS): LAYER_LIBS = $(MPI_LIBS)
$(SIMULATION_PROGRAMS): $(SIMULATION_LIB) $(COMMON_LIB)
$(filter-out $(SIMULATION_PROGRAMS),$(TOOLS)): $(ANALYSIS_LIB) $(COMMON_LIB)
$(TOOLS): $(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(CPU_CHECK)
	$(call announce,LD)
	$Q$(LINK)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
