railrisk_module(raster PUBLIC railrisk_network railrisk_io PRIVATE PkgConfig::GDAL)
