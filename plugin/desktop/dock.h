#pragma once

#include <QString>

class QgisInterface;

namespace railrisk {

/// Adds the panel to the QGIS window, with its toolbar button and menu entry. `folder` is the plugin's.
void add_dock(QgisInterface& iface, const QString& folder);

/// Takes them away again, if they are there.
void remove_dock();

}  // namespace railrisk
