target_sources(bench-long_graphs PRIVATE parts/counted_heap.cpp)
