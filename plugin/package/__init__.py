"""Loads RailRisk's C++ library: the Plugin Manager and qgis_process take only Python plugins."""

import ctypes
import json
import os
import sys
from pathlib import Path
from typing import Any, Optional

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator, qVersion

FOLDER = Path(__file__).parent


class LoadError(Exception):
    """The library cannot be used in this QGIS. The text says what to do."""


def tr(text: str) -> str:
    return str(QCoreApplication.translate("RailRisk", text))


def load_library() -> ctypes.CDLL:
    rebuild = tr("To rebuild it, run scripts/demo in RailRisk's source folder on this machine, "
                 "then restart QGIS.")
    build = json.loads((FOLDER / "build.json").read_text(encoding="utf-8"))
    built_for = f"QGIS {build['qgis']} (Qt {build['qt']})"
    running = f"QGIS {Qgis.version().split('-')[0]} (Qt {qVersion().split('.')[0]})"
    # Checked before loading, because a second QGIS or Qt in the process would crash it.
    if built_for != running:
        raise LoadError(tr("This plugin was built for {}, but this is {}. {}")
                        .format(built_for, running, rebuild))
    try:
        library = ctypes.CDLL(str(FOLDER / "librailrisk_plugin.so"))
    except OSError as error:
        raise LoadError(tr("This plugin does not fit this system ({}). {}").format(error, rebuild)) from error
    if not library.railrisk_is_version(build["version"].encode()):
        raise LoadError(tr("Another version is still in memory. Restart QGIS to finish the upgrade."))
    return library


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.translator = QTranslator()
        if self.translator.load(QLocale(QgsApplication.locale()), "railrisk", "_", str(FOLDER / "i18n")):
            QCoreApplication.installTranslator(self.translator)
        self.library: Optional[ctypes.CDLL] = None
        try:
            self.library = load_library()
        except LoadError as error:
            QgsMessageLog.logMessage(str(error), "RailRisk", Qgis.MessageLevel.Critical)
            if iface:
                iface.messageBar().pushMessage("RailRisk", str(error), Qgis.MessageLevel.Critical, 0)
            else:
                print(f"RailRisk: {error}", file=sys.stderr, flush=True)

    def initProcessing(self) -> None:
        if self.library:
            self.library.railrisk_start_processing(os.fsencode(FOLDER))

    def initGui(self) -> None:
        self.initProcessing()
        if self.library:
            address = ctypes.c_void_p(sip.unwrapinstance(self.iface))
            self.library.railrisk_start_panel(address, os.fsencode(FOLDER))

    def unload(self) -> None:
        QCoreApplication.removeTranslator(self.translator)
        if self.library:
            self.library.railrisk_unload()


def classFactory(iface: Any) -> Plugin:
    return Plugin(iface)
