#pragma once

#include <cstdint>

#include "simulation/row.hpp"

/// What a database adds to the values of its subjects. None of it needs HDF5.
namespace pulsemill::io {

/// The newest layout that this program reads, and the one that it writes.
inline constexpr int format_version = 1;

inline const solver::Quantity subject_quantity{"subject", "1", "subject number"};
inline const solver::Quantity status_quantity{"status", "1", "0 pending, 1 done, 2 failed"};

/// Signed, so that version 0.1 still reads a file that has them.
using Checksum = std::int32_t;
inline constexpr const char* checksum_name = "row_checksum";
inline const solver::Quantity checksum_quantity{checksum_name, "1", "checksum of the subject's row"};

/// The low 32 bits of XXH3-64 over a row's bytes in every variable, in their order, seeded with the subject's number.
Checksum checksum_of(const simulation::Row& row, std::uint64_t subject);

/// The root attribute that holds the checksum of what all rows share.
inline constexpr const char* header_checksum_name = "header_checksum";

/// The same over these texts, each followed by a zero byte, and without a seed.
Checksum checksum_of(const std::vector<std::string>& texts);

}  // namespace pulsemill::io
