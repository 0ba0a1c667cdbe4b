skip_if_not_installed("readr")

test_that("a row of units and remarks under the table are passed over", {
  expect_identical(read_text("unit,value", "-,(h)", "1,4", "2,5"), srs_data(4:5))
  expect_identical(read_text("unit,value", "1,4", "2,5", ",", "Measured by Ann,"), srs_data(4:5))
})

test_that("an unmeasured unit is taken for neither", {
  expect_refusal(read_text("id,value", "h,lost", "b,5"), "Row 2, column `value`")
  expect_refusal(read_text("unit,value", "1,4", "spare unit,"), "Row 3, column `value`")
  expect_refusal(read_text("name,value", "Old oak,4", "", "Tall ash,"), "Row 4, column `value`")
  expect_refusal(read_text("value", "4", "", "not measured"), "Row 4, column `value`")
})

test_that("a summary is not read as an observation", {
  for (label in c("Grand total", "Median:", "Std. dev", "Summe")) {
    expect_refusal(read_text(",unit,value", ",1,4", paste0(",", label, ",4")), "A summary is no")
  }
  expect_refusal(read_text("unit,value", "1,4", "2,5", ",9"), "Row 4, column `value`")
  expect_identical(read_text("crew,value", "Max,4", "Ann,5"), srs_data(4:5))
})

test_that("dashes, ruled lines and a source are passed over", {
  expected <- right_censored(4:5, 1:0)
  expect_identical(read_text("time,status", "-,-", "4,1", "5,0"), expected)
  expect_identical(read_text("time,status,temp", "h,,\u00b0C", "4,1,80", "5,0,80"), expected)
  expect_identical(read_text("time status", "--- ---", "4 1", "5 0", "===", "Source: A"), expected)
  expect_refusal(read_text("time,status", "4,1", "-,-"), "Row 3")
})

test_that("neither a title nor a row of data is taken for the header", {
  expected <- right_censored(4:5, 1:0)
  expect_identical(read_text("Time to failure", "Hours,State", "4,F", "5,S"), expected)
  expect_identical(read_text("Hours,5000", "Miles,State", "4,F", "5,S"), expected)
  expect_identical(read_text("time,status,a,b,c", "4,1,Y,N,Left", "5,0,Y,X,N"), expected)
  expect_refusal(read_text("4,F", "5,S", "time,status", "6,F"), "Row 1 looks like data")
})

test_that("a table without a header loses no row", {
  expect_identical(read_text("4", "5.5", "7"), srs_data(c(4, 5.5, 7)))
  file <- text_file("4.5 1", "9 0", "7 1")
  expect_identical(
    follow_advice(read_life_data(file), "has `V1` and `V2`")[[1]],
    right_censored(c(4.5, 9, 7), c(1, 0, 1))
  )
  expect_refusal(read_text("4", "5", "lost", "7"), "Row 3, column `V1`")
})

test_that("survivors that only a remark mentions are asked about", {
  expect_refusal(read_text("Ten more units survived", "hours", "4", "5"), "marks no unit")
  expect_refusal(read_text("hours,lot", "4,a", "5,a", "Note: 8 still running"), "marks no unit")
  expect_identical(read_text("Uncensored survival data", "hours", "4", "5"), srs_data(4:5))
})
