railrisk_module(network PUBLIC railrisk_base PRIVATE Boost::headers PkgConfig::GEOS PkgConfig::PROJ)
