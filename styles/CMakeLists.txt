railrisk_module(styles PUBLIC railrisk_base)
railrisk_embed(railrisk_styles style_files *.qml)
