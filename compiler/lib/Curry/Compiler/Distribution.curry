--- Which Curry system this is.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion
  , curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion, baseVersion, installDir
  ) where

import System.IO.Unsafe (unsafePerformIO)

--- The name of the compiler.
curryCompiler :: String
curryCompiler = "curryc"

--- The first number of the compiler's version.
curryCompilerMajorVersion :: Int
curryCompilerMajorVersion = 0

--- The second number of the compiler's version.
curryCompilerMinorVersion :: Int
curryCompilerMinorVersion = 1

--- The third number of the compiler's version.
curryCompilerRevisionVersion :: Int
curryCompilerRevisionVersion = 0

--- The language that programs are translated to.
curryRuntime :: String
curryRuntime = "rust"

--- The first number of the oldest version of Rust that will do.
curryRuntimeMajorVersion :: Int
curryRuntimeMajorVersion = 1

--- The second number of the oldest version of Rust that will do.
curryRuntimeMinorVersion :: Int
curryRuntimeMinorVersion = 89

--- The version of the package `base` whose interface the bundled libraries have.
baseVersion :: String
baseVersion = "3.4.0"

--- The directory of the running executable. A compiled program needs no other installation.
installDir :: String
installDir = unsafePerformIO (action_executable_directory ())

action_executable_directory :: () -> IO String
action_executable_directory external
