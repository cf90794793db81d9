--- Command-line options in the GNU manner: `-v`, `-o FILE`, `-vofile`, `--output=FILE`, `--out FILE`.
module System.Console.GetOpt
  (getOpt, getOpt', usageInfo, ArgOrder (..), OptDescr (..), ArgDescr (..)) where

import Data.List (intercalate, isPrefixOf, maximum)

--- What to do with an argument that is no option: stop there, go on, or make an option of it.
data ArgOrder a = RequireOrder | Permute | ReturnInOrder (String -> a)

--- An option: its letters, its long names, its argument, and a text that explains it.
data OptDescr a = Option [Char] [String] (ArgDescr a) String

--- Whether an option takes no argument, needs one or may have one. The string names it in the usage.
data ArgDescr a = NoArg a | ReqArg (String -> a) String | OptArg (Maybe String -> a) String

--- The options, the other arguments, and the error messages.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order table arguments = (options, others, errors ++ map complain unknown)
  where
    (options, others, unknown, errors) = getOpt' order table arguments
    complain option = "unrecognized option `" ++ option ++ "'\n"

--- The options, the other arguments, the unknown options, and the error messages.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' order table arguments =
  ([x | Known x <- items], [x | Other x <- items], [x | Unknown x <- items], [x | Wrong x <- items])
  where items = scan order table arguments

data Item a = Known a | Other String | Unknown String | Wrong String

scan :: ArgOrder a -> [OptDescr a] -> [String] -> [Item a]
scan _     _     []                = []
scan order table (argument : rest) = case argument of
  "--"                  -> map plain rest
  '-' : '-' : long      -> continue (longOption table long rest)
  '-' : letter : joined -> continue (shortOption table letter joined rest)
  _                     -> case order of
    RequireOrder -> map Other (argument : rest)
    _            -> continue (plain argument, rest)
  where
    continue (item, later) = item : scan order table later
    plain text = case order of
      ReturnInOrder make -> Known (make text)
      _                  -> Other text

-- A long name may be cut short, as long as only one option starts like that.
longOption :: [OptDescr a] -> String -> [String] -> (Item a, [String])
longOption table text rest = case if null exact then named (isPrefixOf name) else exact of
  []                  -> (Unknown ("--" ++ text), rest)
  [Option _ _ kind _] -> case (kind, assigned) of
    (NoArg x, [])              -> (Known x, rest)
    (NoArg _, _)               -> (Wrong (about written "doesn't allow an argument\n"), rest)
    (ReqArg make what, [])     -> takeArgument written make what rest
    (ReqArg make _, _ : value) -> (Known (make value), rest)
    (OptArg make _, [])        -> (Known (make Nothing), rest)
    (OptArg make _, _ : value) -> (Known (make (Just value)), rest)
  several             -> (ambiguous written several, rest)
  where
    (name, assigned) = break (== '=') text
    written = "--" ++ name
    exact = named (== name)
    named test = [option | option@(Option _ names _ _) <- table, any test names]

-- `joined` is what follows the letter in the same word: an argument, or more letters.
shortOption :: [OptDescr a] -> Char -> String -> [String] -> (Item a, [String])
shortOption table letter joined rest =
  case [option | option@(Option letters _ _ _) <- table, letter `elem` letters] of
    []                  -> (Unknown written, moreLetters)
    [Option _ _ kind _] -> case kind of
      NoArg x          -> (Known x, moreLetters)
      ReqArg make what -> takeArgument written make what ([joined | not (null joined)] ++ rest)
      OptArg make _    -> (Known (make (if null joined then Nothing else Just joined)), rest)
    several             -> (ambiguous written several, rest)
  where
    written = ['-', letter]
    moreLetters = ['-' : joined | not (null joined)] ++ rest

takeArgument :: String -> (String -> a) -> String -> [String] -> (Item a, [String])
takeArgument written _    what []             = (Wrong (about written ("requires an argument " ++ what ++ "\n")), [])
takeArgument _       make _    (value : rest) = (Known (make value), rest)

ambiguous :: String -> [OptDescr a] -> Item a
ambiguous written options = Wrong (usageInfo (about written "is ambiguous; could be one of:") options)

about :: String -> String -> String
about written problem = "option `" ++ written ++ "' " ++ problem

--- The heading, and under it a table of the options.
usageInfo :: String -> [OptDescr a] -> String
usageInfo heading table = unlines (heading : zipWith3 row (padded shorts) (padded longs) texts)
  where
    (shorts, longs, texts) = unzip3 (concatMap usageRows table)
    row short long text = "  " ++ short ++ "  " ++ long ++ "  " ++ text
    padded cells = let width = maximum (0 : map length cells) in map (take width . (++ repeat ' ')) cells

usageRows :: OptDescr a -> [(String, String, String)]
usageRows (Option letters names kind explanation) =
  zip3 (column ['-' : letter : afterLetter | letter <- letters])
       (column ["--" ++ name ++ afterName | name <- names])
       (if null explanation then [""] else lines explanation)
  where
    column forms = intercalate ", " forms : repeat ""
    (afterLetter, afterName) = case kind of
      NoArg _       -> ("", "")
      ReqArg _ what -> (' ' : what, '=' : what)
      OptArg _ what -> ("[" ++ what ++ "]", "[=" ++ what ++ "]")
