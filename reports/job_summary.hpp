// The summary on the page of a GitHub job.
#pragma once

#include "reports/pages/document.hpp"

namespace nsverify {

/// Appends it to the file that GITHUB_STEP_SUMMARY names, if any. Returns a warning, or nothing.
std::string add_to_job_page(const Document& summary);

}  // namespace nsverify
