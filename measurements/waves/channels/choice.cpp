#include "measurements/waves/channels/choice.hpp"

#include <algorithm>
#include <numeric>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/channels/names.hpp"

namespace pulsemill::measurements {
namespace {

/// Whether its name says that it is another signal, or is from another artery, than the one that is expected.
bool is_something_else(const Channel& channel, const WaveOptions& options) {
  if (options.likely_column.empty()) return false;
  const std::string signal = names_ppg(channel)        ? "ppg"
                             : names_flow(channel)     ? "flow"
                             : names_pressure(channel) ? "pressure"
                                                       : options.signal;
  const auto found = artery_in(channel.name), expected = artery_in(options.likely_column);
  const bool is_elsewhere =
      signal == "pressure" && !found && names_other_pressure(channel) && !names_other_pressure({options.likely_column});
  return signal != options.signal || (found && expected && found != expected) || is_elsewhere;
}

bool is_likely(const Channel& channel, const WaveOptions& options) {
  if (options.likely_column.empty() || is_something_else(channel, options)) return false;
  return fold_name(channel.name).starts_with(fold_name(options.likely_column)) ||
         (artery_in(channel.name) && artery_in(options.likely_column));
}

class ChannelChoice {
 public:
  using Places = std::vector<std::size_t>;

  ChannelChoice(const std::vector<Channel>& channels, const WaveOptions& options, const std::string& file)
      : channels_(channels), options_(options), file_(file), all_(channels.size()) {
    std::iota(all_.begin(), all_.end(), 0);
    possible_ = among(all_, &Channel::may_be_wave);
  }

  [[nodiscard]] std::size_t as_named() const {
    const std::string& wanted = options_.column;
    Places exact = among(all_, [&](const Channel& one) { return one.name == wanted; });
    if (exact.empty()) {
      exact = among(all_,
                    [&](const Channel& one) { return !one.name.empty() && fold_name(one.name) == fold_name(wanted); });
    }
    if (exact.empty()) {
      exact = among(
          all_, [&](const Channel& one) { return !one.label.empty() && fold_name(one.label) == fold_name(wanted); });
      if (exact.size() > 1) ask();
    }
    if (exact.size() > 1) fail("two columns are named " + quote(wanted) + "; give the number of one");
    const double number = exact.empty() ? parse_number(wanted).value_or(0) : exact[0] + 1;
    if (!(number >= 1 && number <= channels_.size())) {
      std::vector<std::string> names;
      for (const std::size_t k : all_) names.push_back(name_of(k));
      fail("no column is named " + quote(wanted) + "; " + suggest(wanted, names));
    }
    const std::size_t place = static_cast<std::size_t>(number) - 1;
    if (!channels_[place].may_be_wave && !channels_[place].remark.empty()) ask();
    return place;
  }

  [[nodiscard]] std::size_t unasked() const {
    if (possible_.empty()) fail("there is no column of numbers beside the times; expected a pressure or a PPG");
    const Places likely = among(possible_, [&](const Channel& one) { return is_likely(one, options_); });
    const Places plain = possible_.size() == 1 ? possible_ : likely.size() == 1 ? likely : by_kind();
    if (plain.size() != 1) ask();
    if (is_something_else(channels_[plain[0]], options_)) {
      fail("the column " + quote(name_of(plain[0])) + " does not look like " + options_.likely_column +
           "; if it is, name it with " + options_.option("column"));
    }
    return plain[0];
  }

 private:
  [[nodiscard]] Places among(Places places, auto test) const {
    std::erase_if(places, [&](std::size_t k) { return !std::invoke(test, channels_[k]); });
    return places;
  }

  /// Those that could be the wanted kind of wave. There is one only if its name sets it apart from all the others.
  [[nodiscard]] Places by_kind() const {
    if (options_.signal == "flow") {
      const Places named = among(possible_, names_flow);
      const auto has_unit = [](const Channel& one) { return unit_in(one.name + " " + one.unit, UnitKind::flow); };
      return named.empty() ? among(possible_, has_unit) : named;
    }
    const auto is_ppg = [&](const Channel& one) { return options_.signal != "pressure" && names_ppg(one); };
    const Places waves = among(possible_, [&](const Channel& one) {
      return is_ppg(one) || (options_.signal != "ppg" && (names_pressure(one) || names_artery_alone(one)));
    });
    const Places arterial = among(waves, [&](const Channel& one) { return is_ppg(one) || !names_other_pressure(one); });
    if (waves.size() == 1) {
      const bool has_rivals = among(possible_, std::not_fn(names_other_signal)).size() > 1;
      return arterial.empty() && has_rivals ? Places() : waves;
    }
    const Places named = among(arterial, [&](const Channel& one) {
      return is_ppg(one) || has_pressure_word(one.name) || names_arterial_line(one) || artery_in(one.name);
    });
    const bool stands_out = named.size() == 1 && (arterial.size() == 1 || is_ppg(channels_[named[0]]) ||
                                                  names_arterial_line(channels_[named[0]]));
    return stands_out ? named : Places();
  }

  [[nodiscard]] std::string name_of(std::size_t k) const {
    return channels_[k].name.empty() ? std::to_string(k + 1) : channels_[k].name;
  }

  [[noreturn]] void ask() const {
    constexpr std::size_t most_shown = 32;
    std::vector<std::string> choices;
    for (const std::size_t k : possible_) choices.push_back(channels_[k].name.empty() ? name_of(k) : quote(name_of(k)));
    const Places remarked = among(all_, [](const Channel& one) { return !one.remark.empty(); });
    fail((remarked.empty() ? "several columns could be the wave" : channels_[remarked[0]].remark) + "; choose with " +
         options_.option("column") + " among " + some_of(choices, most_shown));
  }

  [[noreturn]] void fail(const std::string& message) const { throw InputError({file_}, message); }

  const std::vector<Channel>& channels_;
  const WaveOptions& options_;
  const std::string& file_;
  Places all_, possible_;
};

}  // namespace

std::size_t choose_channel(const std::vector<Channel>& channels, const WaveOptions& options, const std::string& file) {
  const ChannelChoice choice(channels, options, file);
  return options.column.empty() ? choice.unasked() : choice.as_named();
}

}  // namespace pulsemill::measurements
