railrisk_module(models PUBLIC railrisk_base PRIVATE Boost::headers Eigen3::Eigen GLPK::GLPK)
