/* Preloaded into a tool, it plays the parts of a cluster that one machine lacks, and reports on
 * standard error how MPI is called. */
#define _GNU_SOURCE /* gettid, F_OFD_SETLK */
#include <errno.h>
#include <fcntl.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

/* As on NFS, by flock(2): a lock on all the bytes of the file. */
int flock(int fd, int operation)
{
    (void)operation;
    return fcntl(fd, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK});
}

/* With MOCK_NO_MEMORY, no thread but the first gets any. */
void *aligned_alloc(size_t alignment, size_t size)
{
    void *memory = NULL;
    if (getenv("MOCK_NO_MEMORY") && gettid() != getpid())
        errno = ENOMEM;
    else
        errno =
            posix_memalign(&memory, alignment < sizeof memory ? sizeof memory : alignment, size);
    return memory;
}

/* With MOCK_FUNNELED, an MPI that only the first thread may call. */
int MPI_Init_thread(int *argc, char ***argv, int required, int *provided)
{
    return PMPI_Init_thread(argc, argv, getenv("MOCK_FUNNELED") ? MPI_THREAD_FUNNELED : required,
                            provided);
}

int MPI_Abort(MPI_Comm comm, int errorcode)
{
    int level;
    PMPI_Query_thread(&level);
    const int allowed = gettid() == getpid() || level >= MPI_THREAD_SERIALIZED;
    fprintf(stderr, "mock: %s abort\n", allowed ? "lawful" : "unlawful");
    return PMPI_Abort(comm, errorcode);
}

/* As on Lustre, a file keeps the stripes that it was made with. */
int MPI_File_open(MPI_Comm comm, const char *filename, int amode, MPI_Info info, MPI_File *fh)
{
    char stripes[16];
    int hinted = 0;
    if (info != MPI_INFO_NULL)
        PMPI_Info_get(info, "striping_factor", sizeof stripes - 1, stripes, &hinted);
    if (hinted && amode & MPI_MODE_CREATE && access(filename, F_OK) != 0)
        fprintf(stderr, "mock: %s stripes for %s\n", stripes, filename);
    return PMPI_File_open(comm, filename, amode, info, fh);
}
