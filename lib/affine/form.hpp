// The form behind an Affine, and the arena that it lives in. The lemmas are those of docs/proofs/affine.md.
#pragma once

#include <span>

#include "affine/terms.hpp"
#include "pincer/affine.hpp"
#include "pincer/enclosure.hpp"

namespace pincer::detail {

/// A rounding errs by at most this much of its result, unless it underflows.
constexpr double unit_roundoff = 0x1p-53;
/// More than all the underflows of one operation together.
constexpr double underflow = 0x1p-1022;

/// At least the exact value of an expression in numbers that are not negative, which was computed as `x` with at most
/// 14 roundings in a row, and no underflow (Lemma Padding).
constexpr double padding = 1 + 0x1p-49;
inline double padded(double x) noexcept { return x * padding; }
/// The same for x + rest, where `rest` has been padded. This sum counts as a rounding of both.
template <class Path>
double padded(Path path, double x, double rest) noexcept {
  return path.mul_add(x, padding, rest);
}

/// More than the relative error of a sum over so many blocks, and of a product with 1 ± itself (Lemma Padding).
inline double summation_error(std::size_t blocks) noexcept {
  return static_cast<double>(static_cast<std::int64_t>(blocks) + 4) * 0x1p-52;
}

/// centre + Σ x_i·α_i + Σ e_j·ε_j ± error. All of it is finite.
struct SparseForm : SharedForm {
  SparseForm(Arena& home, Storage& storage) : SharedForm{0}, arena(&home), range_terms(storage), error_terms(storage) {}

  std::size_t blocks() const noexcept { return range_terms.size() + error_terms.size(); }
  void release_terms() noexcept {
    for (TermList* terms : {&range_terms, &error_terms}) {
      terms->clear();
      terms->release();
    }
  }
  void set_radius(Pair magnitude) noexcept { radius = lane_sum(magnitude) * (1 + summation_error(blocks())); }

  // No two doubles are neighbours, or the compiler would store them together, and the earlier would wait for the later.
  double centre = 0;
  Arena* arena;
  double radius = 0;  ///< At least Σ|x_i| + Σ|e_j|.
  /// Bit i % 32 for each α_i, and 32 more for ε_i: forms with no bit in common share no symbol. No bound rests on it.
  std::uint64_t signature = 0;
  double error = 0;
  SparseForm* next_free = nullptr;
  SparseForm* next_made = nullptr;
  TermList range_terms, error_terms;
};

/// A count of blocks for summation_error(). The two of a short form are summed with as few roundings as it allows one.
template <class Path>
std::size_t blocks_of(Path /*path*/, const SparseForm& x) noexcept {
  return Path::is_short ? 1 : x.blocks();
}

inline bool may_correlate(const SparseForm& x, const SparseForm& y) noexcept {
  return (x.signature & y.signature) != 0;
}

/// The state of a context. It deletes itself when the context and the last of its forms are gone.
class Arena {
 public:
  explicit Arena(const AffineOptions& options) : options_(options) {}

  const AffineOptions& options() const noexcept { return options_; }

  /// The form that is taken next, if there is one.
  const SparseForm* spare() const noexcept { return free_; }

  /// The same, made if need be, and with no terms.
  SparseForm& provide_spare() {
    if (free_ == nullptr) free_ = make();
    free_->range_terms.clear();
    free_->error_terms.clear();
    return *free_;
  }

  /// The spare form, which must exist, with one owner and stale contents.
  SparseForm& take_spare() noexcept {
    SparseForm& form = *free_;
    free_ = form.next_free;
    form.owners = 1;
    ++users_;
    return form;
  }

  SparseForm* take() {
    provide_spare();
    return &take_spare();
  }

  /// For a form with no owner, while the context or another form lives. A short form has no large chunk.
  template <bool is_short = false>
  void keep_spare(SparseForm& form) noexcept {
    if (!is_short && (form.range_terms.capacity() | form.error_terms.capacity()) > blocks_kept) [[unlikely]] {
      form.release_terms();
    }
    form.next_free = free_;
    free_ = &form;
    --users_;
  }

  /// For a form with no owner.
  void give_back(SparseForm& form) noexcept {
    keep_spare(form);
    if (users_ == 0) [[unlikely]] {
      destroy();
    }
  }

  void release() noexcept {
    if (--users_ == 0) [[unlikely]] {
      destroy();
    }
  }

  /// While no form lives, the symbols start again from zero, so that the same computation fills the same blocks.
  void renumber_if_idle() noexcept {
    if (users_ != 1) return;
    retired_range_symbols_ += std::exchange(range_symbols_, 0);
    retired_error_symbols_ += std::exchange(error_symbols_, 0);
    symbols_in_use_ = 0;
  }

  /// The index that users see of the symbol that is zero in the forms.
  std::uint64_t first_index(Symbol symbol) const noexcept {
    return symbol == Symbol::range ? retired_range_symbols_ : retired_error_symbols_;
  }

  std::uint64_t new_range_symbol() noexcept { return range_symbols_++; }

  /// Turns the form's private error into the coefficient of a new error symbol. To keep within the budget it may first
  /// condense all forms of the arena.
  void name_error(SparseForm& form);

 private:
  /// A free form keeps no more storage than this, or a long run could leave every form as large as the largest.
  static constexpr std::size_t blocks_kept = 31;

  SparseForm* make();
  void destroy() noexcept;
  void condense_all();

  SparseForm* free_ = nullptr;
  std::size_t users_ = 1;
  AffineOptions options_;
  std::uint64_t range_symbols_ = 0, error_symbols_ = 0;
  std::uint64_t retired_range_symbols_ = 0, retired_error_symbols_ = 0;
  std::size_t symbols_in_use_ = 0;  // At least the number of error symbols in live forms.
  SparseForm* made_ = nullptr;
  Storage storage_;
};

/// Keeps at most `count` error symbols among the forms, and moves the rest into their private errors.
void keep_best_symbols(std::span<SparseForm* const> forms, std::size_t count);

struct AffineAccess {
  using Origin = Affine::Origin;

  /// Takes over one ownership of the form.
  static Affine make(Interval range, SparseForm* form, Regularity regularity,
                     Origin origin = Origin::computed) noexcept {
    return {range, {form, regularity}, origin};
  }
  static SparseForm* form(const Affine& x) noexcept { return static_cast<SparseForm*>(x.form_); }
  static SparseForm* release(Affine& x) noexcept { return static_cast<SparseForm*>(std::exchange(x.form_, nullptr)); }
  static Regularity regularity(const Affine& x) noexcept { return x.regularity_; }
  static Origin origin(const Affine& x) noexcept { return x.origin_; }
};

inline SparseForm* form_of(const Affine& x) noexcept { return AffineAccess::form(x); }
inline SparseForm* as_sparse(SharedForm* x) noexcept { return static_cast<SparseForm*>(x); }

inline Regularity least_regularity(const Affine& x, const Affine& y) noexcept {
  return std::min(AffineAccess::regularity(x), AffineAccess::regularity(y));
}

}  // namespace pincer::detail
