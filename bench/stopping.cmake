pincer_use_internals(bench-stopping)
