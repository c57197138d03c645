import os

from qgis.core import QgsApplication, QgsProject
from qgis.utils import iface

from desktop import LEVEL_COLOURS, levels_on_canvas


def test_layer_opens_styled_with_a_legend_in_words():
    assert QgsApplication.processingRegistry().providerById("railrisk") is None
    layer = iface.addVectorLayer(os.environ["RAILRISK_RESULTS"] + "|layername=segments", "segments", "ogr")
    node = QgsProject.instance().layerTreeRoot().findLayer(layer)
    legend = [str(entry.data(0)) for entry in iface.layerTreeView().layerTreeModel().layerLegendNodes(node)]
    for level in LEVEL_COLOURS:
        assert any(level in entry for entry in legend), legend
    assert levels_on_canvas(layer) == set(LEVEL_COLOURS)
