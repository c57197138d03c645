#pragma once

// Lays out a ReportDocument as HTML or PDF, and draws its maps.
// Guarantees: both formats come from the same document, and each is one self-contained file.
// Does not handle: choosing the content (content/), writing the file, or bookmarks and tags in a PDF.

#include <string>

#include "railrisk/base/feedback.h"
#include "railrisk/report/content/document.h"

// These return a file's bytes. They need a Qt application (see OffscreenQt), and may run on any thread.

namespace railrisk {

/// One page that needs no other file, no network and no script.
std::string report_html(const ReportDocument& document, Feedback& feedback);

enum class Paper { A4, Letter };

std::string report_pdf(const ReportDocument& document, Paper paper, Feedback& feedback);

}  // namespace railrisk
