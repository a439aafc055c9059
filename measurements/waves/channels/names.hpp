#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "measurements/waves/channels/track.hpp"

/// What the names of channels say of them.
namespace pulsemill::measurements {

/// Whether one of these is a word of a name, with or without a number after it.
bool mentions(std::string_view name, std::initializer_list<std::string_view> words);

bool names_ppg(const Channel& channel);
bool names_flow(const Channel& channel);

/// Any pressure, by a word or by its unit.
bool names_pressure(const Channel& channel);

/// With a word such as "pressure" or "ABP".
bool has_pressure_word(std::string_view name);

/// As monitors name an arterial line: "ABP" or "ART".
bool names_arterial_line(const Channel& channel);

/// A pressure that is no systemic artery's wave, such as a cuff's, a vein's or a beat's systolic value.
bool names_other_pressure(const Channel& channel);

/// A signal that is no pulse wave, such as the ECG.
bool names_other_signal(const Channel& channel);

/// Which of the usual places of measurement a name speaks of, if any.
std::optional<std::size_t> artery_in(const std::string& name);

/// Whether a word may stand in a wave's name, and is no unit: a place, a side or a word like "signal".
bool is_descriptive(const std::string& word);

/// Whether a name is an artery's and no more, like "Left radial".
bool names_artery_alone(const Channel& channel);

}  // namespace pulsemill::measurements
