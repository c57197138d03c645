#pragma once

#include <functional>

class QgsMapTool;

namespace railrisk {

class Workspace;

/// A map tool for the segments and crossings of the results. A click chooses one; a drag selects those in
/// its rectangle; Shift adds to the selection. The canvas is its parent.
QgsMapTool* make_pick_tool(Workspace& workspace, std::function<void()> picked);

}  // namespace railrisk
