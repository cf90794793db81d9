--- An older name of `System.Directory`.
module Directory (module System.Directory, fileSize) where

import System.Directory hiding (findFileWithSuffix, getFileWithSuffix)

--- The same as `getFileSize`.
fileSize :: FilePath -> IO Int
fileSize = getFileSize
