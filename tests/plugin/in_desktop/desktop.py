"""What a user does and sees in the QGIS window."""

import time

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QColor, QImage
from qgis.utils import iface

LEVEL_COLOURS = {"Very low": "#f2cb3c", "Low": "#f28e2b", "Medium": "#e04f39", "High": "#a12a7c",
                 "Very high": "#240b4d"}


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "QGIS took too long"
        QCoreApplication.processEvents()
        time.sleep(0.005)


def named(name):
    (layer,) = QgsProject.instance().mapLayersByName(name)
    return layer


def levels_on_canvas(layer):
    """The levels whose colour is on the map when it shows this layer alone."""
    for node in QgsProject.instance().layerTreeRoot().findLayers():
        node.setItemVisibilityChecked(node.layer() == layer)
    canvas = iface.mapCanvas()
    wait_until(lambda: canvas.layers() == [layer] and canvas.isVisible())
    canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
    drawn = []
    canvas.mapCanvasRefreshed.connect(lambda: drawn.append(True))
    canvas.refresh()
    wait_until(lambda: drawn and not canvas.isDrawing())
    image = canvas.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = set(memoryview(image.constBits().asstring(image.sizeInBytes())).cast("I"))
    return {level for level, colour in LEVEL_COLOURS.items() if QColor(colour).rgb() in pixels}
