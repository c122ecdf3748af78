// The members of SearchOptions that the command line, the solver protocol and Python take by name. All three are made
// from this list.
#pragma once

/// X(member, kind, what the help shows as its value, help). The kind says how a value is read and checked.
#define PINCER_SEARCH_OPTIONS(X)                                                                        \
  X(rel, tolerance, "R", "Narrow enough is R times the magnitude")                                      \
  X(abs, tolerance, "A", "A width of A is narrow enough too (default 1e-09, or less at a small scale)") \
  X(timeout, seconds, "SECONDS", "Stop after this long (default 60)")                                   \
  X(max_boxes, count, "N", "Stop after this many boxes")                                                \
  X(max_memory, bytes, "SIZE", "Memory for open boxes, as in 100M or 2G (default 512M)")                \
  X(threads, threads, "N", "Threads to search with (default: every core)")                              \
  X(eq_tol, tolerance, "T", "Equalities need hold only within T (default 0)")                           \
  X(checkpoint, path, "FILE", "Save the search as it goes, and resume from this file if it is there")   \
  X(checkpoint_interval, seconds, "SECONDS", "Save so often (default 30)")
