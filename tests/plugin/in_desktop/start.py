"""Given to `qgis --code`: runs pytest once QGIS is up, records its status, and quits as a user would."""

import os
import sys
from pathlib import Path

import pytest
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface


def run_tests():
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    try:
        status = pytest.main(["-v", "--tb=short", "--capture=sys", "-p", "no:cacheprovider",
                              "-W", "ignore::DeprecationWarning", os.environ["RAILRISK_TESTS"]])
        Path(os.environ["RAILRISK_STATUS"]).write_text(str(int(status)))
    finally:
        sys.stdout.flush()
        QgsProject.instance().clear()
        iface.actionExit().trigger()


QTimer.singleShot(0, run_tests)
