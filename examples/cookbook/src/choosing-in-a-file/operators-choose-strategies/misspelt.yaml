select:
  Provider: ftp
  PreProcessor: trimm
  Handler: print
