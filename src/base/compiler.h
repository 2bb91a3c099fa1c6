/* What differs between C compilers. */
#ifndef EGLCTX_BASE_COMPILER_H
#define EGLCTX_BASE_COMPILER_H

#ifdef _MSC_VER
#include <intrin.h>
#define EGLCTX_THREAD_LOCAL __declspec(thread)
#define EGLCTX_ATOMIC volatile /* enough for the plain loads and stores that we use it for */
#define EGLCTX_ATOMIC_ADD(counter, change) (void)_InterlockedExchangeAdd(&(counter), change)
#define EGLCTX_COLD
#define EGLCTX_PRINTF(format_at, arguments_at)
#else
#define EGLCTX_THREAD_LOCAL _Thread_local
#define EGLCTX_ATOMIC _Atomic
#define EGLCTX_ATOMIC_ADD(counter, change) ((counter) += (change))
/* For what runs only after a failure, or once for a context. It is optimised for size. */
#define EGLCTX_COLD __attribute__((cold))
#define EGLCTX_PRINTF(format_at, arguments_at)                                                     \
    __attribute__((format(printf, format_at, arguments_at)))
#endif

#define EGLCTX_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
