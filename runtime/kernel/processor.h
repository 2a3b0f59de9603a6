/* What the kernel knows of the processor: its cache lines, its branches, and a few instructions. */
#ifndef KERNEL_PROCESSOR_H
#define KERNEL_PROCESSOR_H

enum { CACHE_LINE = 64 };

/* The analyser and the sanitizers get the portable code, which they can follow. That keeps it tested, too. */
#if defined(__x86_64__) && !defined(__clang_analyzer__) && !defined(__SANITIZE_ADDRESS__)
#define WITH_X86_ASSEMBLY
#endif

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Without it, a line that another core has comes twice: once to be read, and once more to be written. */
static inline void prefetch_for_writing(const void *memory)
{
#ifdef WITH_X86_ASSEMBLY
    __asm__("prefetchw %a0" ::"p"(memory));
#else
    __builtin_prefetch(memory, 1);
#endif
}

#endif
