/* Preloaded into the depth suite, which spends nearly half of its time on page faults in new stack segments.
   It asks for huge pages when a large segment is opened. Sizes and guard pages stay as they are. */
#define _GNU_SOURCE
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

int mprotect(void *start, size_t length, int protection) {
    if (length >= 16 << 20) {
        madvise(start, length, MADV_HUGEPAGE);
    }
    return syscall(SYS_mprotect, start, length, protection);
}
