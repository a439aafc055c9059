#pragma once

/// Inside the program all is SI. Multiply by these on the way in, and divide on the way out.
namespace pulsemill::units {

inline constexpr double mmhg = 133.33;  ///< Pa, as the Pulse Wave Database has it
inline constexpr double ml = 1e-6;      ///< m³
inline constexpr double mm = 1e-3;      ///< m
inline constexpr double ms = 1e-3;      ///< s
inline constexpr double minute = 60;    ///< s

}  // namespace pulsemill::units
