/* Refuses to start on a CPU that lacks instructions which the build may use.
 *
 * The compiler's macros tell what ARCH allowed. The check runs before main and is itself compiled
 * for the x86-64 baseline. Other architectures have no check. */
#include <stdio.h>
#include <stdlib.h>

#ifdef __x86_64__

#define BASELINE __attribute__((target("arch=x86-64,no-sse3,no-bmi,no-bmi2")))

BASELINE static void require(int supported, const char *feature, const char *program)
{
    if (supported)
        return;
    fprintf(stderr,
            "%s: this CPU lacks the %s instructions that the program was built for; "
            "rebuild on this machine, or with make ARCH=avx2 or ARCH=plain\n",
            program, feature);
    _Exit(EXIT_FAILURE);
}

#define REQUIRE(feature) require(__builtin_cpu_supports(feature), feature, program)

BASELINE __attribute__((constructor(101))) static void check_cpu(void)
{
#ifdef __linux__
    extern char *program_invocation_short_name;
    const char *program = program_invocation_short_name;
#else
    const char *program = "nspt";
#endif
    __builtin_cpu_init();
    REQUIRE("sse2");
#ifdef __SSE4_2__
    REQUIRE("sse4.2");
#endif
#ifdef __AVX__
    REQUIRE("avx");
#endif
#ifdef __AVX2__
    REQUIRE("avx2");
#endif
#ifdef __FMA__
    REQUIRE("fma");
#endif
#ifdef __BMI2__
    REQUIRE("bmi2");
#endif
#ifdef __AVX512F__
    REQUIRE("avx512f");
#endif
#ifdef __AVX512DQ__
    REQUIRE("avx512dq");
#endif
#ifdef __AVX512VL__
    REQUIRE("avx512vl");
#endif
#ifdef __AVX512BW__
    REQUIRE("avx512bw");
#endif
#ifdef __AVX512IFMA__
    REQUIRE("avx512ifma");
#endif
#ifdef __AVX512VBMI__
    REQUIRE("avx512vbmi");
#endif
#ifdef __AVX512VBMI2__
    REQUIRE("avx512vbmi2");
#endif
#ifdef __GFNI__
    REQUIRE("gfni");
#endif
}

#endif
