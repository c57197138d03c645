#pragma once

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
