#pragma once

#include <filesystem>

#include "io/export/source.hpp"

/// Each writes its format into a folder. The files do not depend on the number of threads.
namespace pulsemill::io::exporting {

/// The five published tables, and ours: every variable of the subjects, the sites, and the beat labels of a multi-beat
/// simulation. Advances once a subject.
void write_tables(const Source& source, const std::filesystem::path& folder);

/// Says why each of these subjects, which are not done, is missing from the export.
void write_omitted(const Shards& reader, const SubjectList& omitted, const std::filesystem::path& path);

/// subjects.csv, with a row for each subject and a column for each of its inputs and indices; and columns.csv, which
/// describes those. They are not of the published set. Advances once a subject.
void write_subject_table(const Source& source, const std::filesystem::path& folder);

/// PWs/csv and geo. Advances once a wave.
void write_csv(const Source& source, const std::filesystem::path& folder);

/// PWs/wfdb. Advances once a wave.
void write_wfdb(const Source& source, const std::filesystem::path& folder);

/// For each subject, a ParaView collection of its network through one beat. Advances once a subject.
void write_vtk(const Source& source, const std::filesystem::path& folder);

/// Throws InputError unless the database is of periodic beats in a network with positions.
void require_positions(const Source& source);

/// pwdb_data.mat, the published paths' files and PWs/mat. Advances `mat_waves` times a subject.
/// Throws InputError at once if they would not fit the format.
void write_mat(const Source& source, const std::filesystem::path& folder);
std::size_t mat_waves(const Source& source);

}  // namespace pulsemill::io::exporting
