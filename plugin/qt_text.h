#pragma once

#include <QCoreApplication>
#include <QString>
#include <string>
#include <string_view>

namespace railrisk {

/// `Text::tr()` marks text for translation, all in the context "RailRisk".
struct Text {
  Q_DECLARE_TR_FUNCTIONS(RailRisk)
};

inline QString to_qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<int>(text.size()));
}

/// Text from a job's declaration, in the user's language if there is a translation.
inline QString translated(const std::string& text) { return Text::tr(text.c_str()); }

/// "track_pairs" as "Track pairs".
inline QString in_words(std::string_view name) {
  const QString words = to_qt(name).replace('_', ' ').replace('-', ' ');
  return translated((words.left(1).toUpper() + words.mid(1)).toStdString());
}

}  // namespace railrisk
