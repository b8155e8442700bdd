select:
  Provider: ${IMPORT_PROVIDER:-ftp}
  PreProcessor: trim
  Handler: print
