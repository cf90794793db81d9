--- Files and directories. It stands in for the package `directory`.
module System.Directory
  ( doesFileExist, doesDirectoryExist, getFileSize, getModificationTime
  , getCurrentDirectory, setCurrentDirectory, getHomeDirectory, getTemporaryDirectory, getAbsolutePath
  , getDirectoryContents, createDirectory, createDirectoryIfMissing, removeDirectory, renameDirectory
  , removeFile, renameFile, copyFile, findFileWithSuffix, getFileWithSuffix
  ) where

import Data.List (intercalate)
import Data.Time (ClockTime)
import System.Environment (getEnv, isWindows)

--- Whether the path names something that is no directory.
doesFileExist :: FilePath -> IO Bool
doesFileExist path = action_is_file path

--- Whether the path names a directory.
doesDirectoryExist :: FilePath -> IO Bool
doesDirectoryExist path = action_is_directory path

--- The size of a file in bytes.
getFileSize :: FilePath -> IO Int
getFileSize path = action_file_size path

--- When a file was last changed.
getModificationTime :: FilePath -> IO ClockTime
getModificationTime path = action_modification_time path

--- The working directory.
getCurrentDirectory :: IO FilePath
getCurrentDirectory = action_current_directory ()

--- Changes the working directory of the process.
setCurrentDirectory :: FilePath -> IO ()
setCurrentDirectory path = action_change_directory path

--- The user's home directory.
getHomeDirectory :: IO FilePath
getHomeDirectory = getEnv (if isWindows then "USERPROFILE" else "HOME")

--- The directory for temporary files.
getTemporaryDirectory :: IO FilePath
getTemporaryDirectory = action_temporary_directory ()

--- The path from the root. A leading `~` stands for the home directory.
getAbsolutePath :: FilePath -> IO FilePath
getAbsolutePath path = case path of
  "~"              -> getHomeDirectory
  '~' : '/' : rest -> (++ '/' : rest) <$> getHomeDirectory
  _                -> action_absolute_path path

--- The names in a directory, with `.` and `..`, in the order of their code points.
getDirectoryContents :: FilePath -> IO [FilePath]
getDirectoryContents path = action_list_directory path

--- Makes a directory. It is an error if there is one already.
createDirectory :: FilePath -> IO ()
createDirectory path = action_create_directory path

--- Makes a directory unless it is there. With `True`, its missing parents too.
createDirectoryIfMissing :: Bool -> FilePath -> IO ()
createDirectoryIfMissing withParents path
  | withParents = action_create_directories path
  | otherwise   = doesDirectoryExist path >>= \there -> if there then return () else createDirectory path

--- Removes an empty directory.
removeDirectory :: FilePath -> IO ()
removeDirectory path = action_remove_directory path

--- Gives a directory another name.
renameDirectory :: FilePath -> FilePath -> IO ()
renameDirectory old new = action_rename (old, new)

--- Removes a file.
removeFile :: FilePath -> IO ()
removeFile path = action_remove_file path

--- Gives a file another name, in place of any file of that name.
renameFile :: FilePath -> FilePath -> IO ()
renameFile old new = action_rename (old, new)

--- Copies the first file to the second.
copyFile :: FilePath -> FilePath -> IO ()
copyFile source target = action_copy_file (source, target)

--- The first file with the name and one of the suffixes in one of the directories. An absolute name
--- is looked for only where it says.
findFileWithSuffix :: String -> [String] -> [String] -> IO (Maybe String)
findFileWithSuffix name suffixes directories = do
  absolute <- action_is_absolute name
  let stems = if absolute then [name] else map (`inside` name) directories
  firstFile [stem ++ suffix | stem <- stems, suffix <- suffixes]
  where
    inside directory file = directory ++ ['/' | take 1 (reverse directory) `notElem` ["", "/"]] ++ file
    firstFile []            = return Nothing
    firstFile (path : rest) = doesFileExist path >>= \there -> if there then return (Just path) else firstFile rest

--- Like `findFileWithSuffix`, but it is an error if there is no such file.
getFileWithSuffix :: String -> [String] -> [String] -> IO String
getFileWithSuffix name suffixes directories = findFileWithSuffix name suffixes directories >>= maybe missing return
  where
    missing = ioError (IOError ("there is no file " ++ intercalate " or " (map (name ++) suffixes)
                                ++ " in " ++ intercalate ", " directories))

action_is_file, action_is_directory, action_is_absolute :: FilePath -> IO Bool
action_is_file external
action_is_directory external
action_is_absolute external

action_file_size :: FilePath -> IO Int
action_file_size external

action_modification_time :: FilePath -> IO ClockTime
action_modification_time external

action_current_directory, action_temporary_directory :: () -> IO FilePath
action_current_directory external
action_temporary_directory external

action_absolute_path :: FilePath -> IO FilePath
action_absolute_path external

action_list_directory :: FilePath -> IO [FilePath]
action_list_directory external

action_change_directory, action_create_directory, action_create_directories :: FilePath -> IO ()
action_change_directory external
action_create_directory external
action_create_directories external

action_remove_directory, action_remove_file :: FilePath -> IO ()
action_remove_directory external
action_remove_file external

action_rename, action_copy_file :: (FilePath, FilePath) -> IO ()
action_rename external
action_copy_file external
