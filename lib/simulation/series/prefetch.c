#include "series/prefetch.h"

_Thread_local PrefetchQueue prefetch_queue;
