/// @file
/// Conversion factors between clinical units and SI.

#pragma once

/// The library works in SI units. Multiply a value by one of these to convert it to SI, and divide to convert it back.
namespace pulsemill::units {

inline constexpr double mmhg = 133.33;  ///< 1 mmHg in Pa, as the Pulse Wave Database has it
inline constexpr double ml = 1e-6;      ///< 1 ml in m³
inline constexpr double mm = 1e-3;      ///< 1 mm in m
inline constexpr double ms = 1e-3;      ///< 1 ms in s
inline constexpr double minute = 60;    ///< 1 minute in s

}  // namespace pulsemill::units
