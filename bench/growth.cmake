target_sources(bench-growth PRIVATE parts/counted_heap.cpp)
