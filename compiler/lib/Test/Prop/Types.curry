--- What properties are made of, for libraries that define their own.
module Test.Prop.Types (Prop (..), Test (..), Result (..), PropIO (..)) where

--- A property: its tests, perhaps endlessly many.
data Prop = Prop [Test]

--- A test: its result, the arguments that were tried, and its labels.
data Test = Test Result [String] [String]

--- The precondition does not hold; the test passes; it fails; or its verdict has not exactly one
--- value. The strings are lines that tell the user what was found.
data Result = Undef | Ok | Falsified [String] | Ambigious [Bool] [String]

--- A property of an action. Given whether to be quiet and its name, it gives a message if it fails.
data PropIO = PropIO (Bool -> String -> IO (Maybe String))
