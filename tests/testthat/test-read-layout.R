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
