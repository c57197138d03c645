#pragma once

#include <QString>

class QgisInterface;
class QWidget;

namespace railrisk {

/// The content of the dock. `folder` is the plugin's.
QWidget* make_panel(QgisInterface& iface, const QString& folder);

}  // namespace railrisk
