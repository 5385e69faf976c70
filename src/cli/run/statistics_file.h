// Writes and parses the JSON file of --stats. The file name "-" means standard output.
#pragma once

#include <string>

#include "batch/job/job.h"

namespace isomarch {

// Throws OutputError when the file cannot be written, and InputError when it is one that the job reads or writes.
void check_statistics_file(const std::string& file, const Job& job);
void write_statistics(const std::string& file, const Statistics& statistics, const Request& request);

// Parses the JSON that write_statistics wrote. A missing field counts as 0.
Statistics parse_statistics(const std::string& json);

}  // namespace isomarch
