skip_if_not_installed("readr")

clean <- rss_data(c(1.5, 1200.25), 2:1, 2)

test_that("encodings, byte-order marks and line ends make no difference", {
  lines <- c("rank,set_size,value,crew", "2,2,1.5,Zo\u00eb", "1,2,1\u00a0200.25,\u20ac")
  for (encoding in c("UTF-8", "CP1252", "UTF-16LE", "UTF-16BE")) {
    expect_identical(read_text(lines, encoding = encoding, eol = "\r\n"), clean)
  }
  lines[1] <- paste0("\ufeff", lines[1])
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    expect_identical(read_text(lines, encoding = encoding, eol = "\r"), clean)
  }
})

test_that("delimiters and decimal marks are told from the file", {
  expect_identical(read_text("rank;set_size;value", "2;2;1,5", "1;2;1.200,25"), clean)
  expect_identical(read_text("rank\tset_size\tvalue", "2\t2\t1,5", "1\t2\t1200,25"), clean)
  expect_identical(read_text("rank|set_size|value", "2|2|1.5", "1|2|1200.25"), clean)
  expect_identical(read_text("rank,set_size,value", '2,2,"1,5"', '1,2,"1200,25"'), clean)
  expect_identical(read_text("value", "1,5", "2"), srs_data(c(1.5, 2)))
  expect_identical(read_text("value", "1.500", with = list(decimal = ",")), srs_data(1500))
})

test_that("titles, empty rows, stray spaces and extra columns are passed over", {
  expect_identical(
    read_text(
      "sep=;", "Plot 4, north; time", "", ";Time; RANK ;Set Size;Value (mm);Notes", ";;;;;",
      ';9:30; 2;2;1,5 ;"wet; two', 'stems"', "", ';9:45;1;2;1200,25;5" nail;;', ""
    ),
    clean
  )
})

test_that("the user's headers and settings are used", {
  expect_identical(
    read_text(
      "Rang;H\u00f6he", "2;1,5", "1;1200,25",
      encoding = "CP1252",
      with = list(columns = c(value = "H\u00f6he", rank = "Rang"), set_size = 2)
    ),
    clean
  )
})

test_that("whatever could be misread is refused with its place", {
  snapshot_refusals({
    read_text("Title", "", "rank,set_size,value", "1,2,3", "", "2,2,")
    read_text("rank,set_size,value", "1,2,3", "2,2")
    read_text("rank,set_size,value", "1,2,3,5")
    read_text("rank,set_size,value,notes", "1,2,3,5,")
    read_text("rank\tvalue", "a\t1\t2")
    read_text("value,notes", '1,"wet', "2,dry")
    read_text("value,notes", '1,"', '2,"', "3,dry")
    read_text("unit,value", "1,2", "Total,2")
    read_text("1,2", "unit,value", "2,3")
    read_text("No", "numbers")
    read_text("time status", "450 1", "1150")
    read_text("rank,set_size,value")
    read_text("value", "1", with = list(sheet = 1))
  })
})

test_that("the row names of write.table() shift no column", {
  expect_identical(
    read_text('"rank"\t"set_size"\t"value"', '"1"\t2\t2\t1.5', '"2"\t1\t2\t1200.25'), clean
  )
  expect_identical(read_text('"unit"\t"value"', '"1"\t"4"\t', '"2"\t"5"\t'), srs_data(4:5))
})

test_that("no value is lost or cut short", {
  expect_refusal(read_text("value", "1", '""', "2"), "Row 3, column `value`")
  expect_refusal(read_text("unit,value,", "1,3,5", "2,4,"), "Row 2, column `value` holds \"3\"")
})

test_that("one column's decimal mark settles another's", {
  expect_identical(
    read_text("rank\trho\tvalue", "1\t0,7\t1,234", with = list(set_size = 2)),
    rss_data(1.234, 1, 2, 0.7)
  )
  expect_refusal(read_text("left;right", "2.5;1,234"), "Give `decimal")
})

test_that("a mark that may be decimal is asked about", {
  file <- text_file("unit\tvalue", "1\t1.234")
  expect_identical(
    follow_advice(read_life_data(file), "Row 2, column `value`"),
    list(srs_data(1.234), srs_data(1234))
  )
})

test_that("tables aligned with blanks are read", {
  expected <- right_censored(c(450, 11500), 1:0)
  layouts <- list(
    c("time status", "450 1", "11500 0"),
    c("Fans on test", "", "  Time to failure   State F or S", "  450   F", "11500   S  "),
    c("Hours\t\tStatus", "450\t\tF", "11500\tS"),
    c("Hours  Status", "450\t1.", "11500\t0."),
    c("# time status", "4.5e2 1", "1.15e4 0"),
    c("   time status", "1   450      1", "2 11500      0"),
    c('"time" "status" "note"', '"1" 450 1 "a b"', '"2" 11500 0 "c"'),
    c("| Miles | Status |", "|---|:---:|", "| 450 | Failed |", "| 11500 | Running |")
  )
  for (lines in layouts) expect_identical(read_text(lines), expected)
  expect_identical(
    read_text("lower  upper  at", "           5   a", "    5     10   a", "   10          a"),
    censored_data(c(-Inf, 5, 10), c(5, 10, Inf))
  )
  expect_identical(read_text("Failure time", "1 200", "1 300"), srs_data(c(1200, 1300)))
})
