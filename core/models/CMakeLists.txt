railrisk_module(models PUBLIC railrisk_base PRIVATE Boost::headers GLPK::GLPK)
