# From the tarball to a report, as a user without the source would get there.

load ../support/helpers

@test "the tarball installs, runs a user's pipeline with the source deleted, and uninstalls" {
    grep -q -- -fsanitize "$NSPT_BUILD/flags" && skip "this test makes a build of its own"
    make -C "$NSPT_ROOT" dist BUILD="$PWD/dist"
    tar -xzf dist/nspt-*.tar.gz
    source=$(echo nspt-*)
    [ "$source" = "nspt-$(nspt-oneloop --version | awk 'NR == 1 { print $NF }')" ]

    # The cheapest build there is. The install must take it as it is, and not build another.
    unset CC CFLAGS ARCH MPI WERROR BUILD COLOURS
    make -C "$source" -j2 ARCH=plain MPI=0 COLOURS=3 OTHER_COLOURS= CFLAGS=-O0 LDFLAGS=-Wl,-rpath,/marker
    make -C "$source" install DESTDIR="$PWD/stage" PREFIX=/opt/nspt >installed
    run -1 grep ' CC ' installed
    rm -r "$source"

    prefix=$PWD/stage/opt/nspt
    grep -q /marker "$prefix/bin/nspt-evolve"
    [ "$(ldd "$prefix/bin/nspt-evolve" | grep -c libmpi)" -eq 0 ]
    ls "$prefix"/share/man/{man1/nspt-evolve.1,man5/nspt-formats.5,man7/nspt.7} \
        "$prefix/share/bash-completion/completions/nspt-resum"
    grep -x "share='/opt/nspt/share/nspt'" "$prefix/share/nspt/slurm-job"
    grep -x "bin='/opt/nspt/bin'" "$prefix/share/nspt/slurm-job"
    grep '^#SBATCH --mem' "$prefix/share/nspt/slurm-job"

    mkdir empty && cd empty
    printf '%s\n' 'LATTICES = 2' 'FERMIONS = staggered' 'ORDER = 3' 'TAUS = 0.1 0.2' 'TIME = 30' \
        'FIX = 0' 'RESUM_OPTIONS = --samples 500' >mine.mk
    env -i PATH="$prefix/bin:${PATH//"$NSPT_BUILD/bin:"/}" make -j2 -f "$prefix/share/nspt/Makefile" SETTINGS=mine.mk
    # Even on 2^4, and with these few steps, p_1 is near its value of 1.1.
    close_to "$(cell L2/series.txt 1 value)" 1.1 0.5
    [ "$(cell L2/estimates.txt average falling)" -eq 1 ]
    grep -q 'figures/L2-condensate.svg' report.html
    cd ..

    echo mine >"$prefix/share/nspt/settings/mine.mk"
    make -C "$NSPT_ROOT" uninstall DESTDIR="$PWD/stage" PREFIX=/opt/nspt
    [ "$(find stage -type f)" = stage/opt/nspt/share/nspt/settings/mine.mk ]
}

@test "make deps names the missing packages where it cannot install them" {
    mkdir bin
    ln -s "$(command -v make)" bin
    fails_with 1 'no apt-get. Install these Debian packages, or their equivalents: gcc' \
        env PATH="$PWD/bin" CC=cc MPI=1 "$NSPT_ROOT/.ci/deps"
    # shellcheck disable=SC2154  # set by run
    [[ $stderr == *libopenmpi-dev* && $stderr != *' make '* ]]
}

@test "the test runner counts failures, crashes and empty suites" {
    printf '#!/bin/sh\necho "ok 1 - a"; echo "ok 2 # SKIP b"\n' >good
    printf '#!/bin/sh\necho "ok 1 - a"; echo "not ok 2 - b"; exit 1\n' >bad
    printf '#!/bin/sh\necho "ok 1 - a"; exit 139\n' >crash
    printf '#!/bin/sh\n' >empty
    chmod +x good bad crash empty
    run -0 "$NSPT_ROOT/tests/run" ./good
    [ "${lines[-1]}" = '1 passed, 0 failed, 1 skipped' ]
    TEST_JOBS=2 run -1 "$NSPT_ROOT/tests/run" ./good ./bad ./crash ./empty
    [ "${lines[-1]}" = '3 passed, 3 failed, 1 skipped' ]
}

@test "a build names the libraries and headers that it cannot find" {
    mkdir packages
    printf '%s\n' 'Name: any' 'Description: any' 'Version: 1' | tee packages/{fftw3,openblas,libxxhash,zlib}.pc
    export PKG_CONFIG_LIBDIR=$PWD/packages PKG_CONFIG_PATH=
    set -- make -C "$NSPT_ROOT" BUILD="$PWD/build" MPI_PACKAGE=ompi-c
    fails_with 2 ': gsl jansson ompi-c. Run make deps' "$@" MPI=1
    fails_with 2 ': gsl jansson lapacke.h Random123/philox.h. Run' "$@" MPI=0 CPPFLAGS=-nostdinc
}
