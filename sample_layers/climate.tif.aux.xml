<PAMDataset>
  <PAMRasterBand band="1">
    <CategoryNames>
      <Category></Category>
      <Category>Marine</Category>
      <Category>Mixed humid</Category>
      <Category>Cold highland</Category>
      <Category>Hot dry</Category>
    </CategoryNames>
  </PAMRasterBand>
</PAMDataset>
