<PAMDataset>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_APPROXIMATE">YES</MDI>
      <MDI key="STATISTICS_MAXIMUM">527.75</MDI>
      <MDI key="STATISTICS_MEAN">284.5324047653</MDI>
      <MDI key="STATISTICS_MINIMUM">214</MDI>
      <MDI key="STATISTICS_STDDEV">61.680250265348</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">5.875</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
