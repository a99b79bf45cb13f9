test_that("a missing Python side names the remedy", {
  absent <- c(SIGJEFF_COMMAND = "", PATH = tempdir(), R_USER_DATA_DIR = tempfile())
  expect_false(with_variables(absent, sigjeff_available()))
  expect_error(with_variables(absent, find_engine()), "Run sigjeff_setup()", fixed = TRUE)
  expect_error(with_variables(c(SIGJEFF_COMMAND = "/no/such"), find_engine()), "Cannot find '/no/such'")
  expect_error(with_variables(absent, sigjeff_setup("sigjeff-bio")), "There is no sigjeff-bio")
  expect_error(with_variables(absent, sigjeff_setup(tempdir(), python = "/no/such")), "no Python of version 3.11")
})

test_that("the Python side comes from where the package did", {
  expect_equal(client_version, as.character(packageVersion("sigjeff")))
  from_git <- list(RemoteType = "xgit", RemoteUrl = "git@example.org:lab/tool.git", RemoteSha = "abc")
  expect_equal(own_source(from_git), "git+ssh://git@example.org/lab/tool.git@abc")
  from_hub <- list(RemoteType = "github", RemoteHost = "api.example.org", RemoteUsername = "lab", RemoteRepo = "tool", RemoteSha = "abc")
  expect_equal(own_source(from_hub), "git+https://example.org/lab/tool@abc")
})

test_that("a Python that died is started again, and forks have their own", {
  needs()
  skip_on_os("windows")
  eapply(running, function(engine) engine$kill())
  expect_true(sigjeff_available())
  expect_equal(parallel::mclapply(1:2, function(k) sigjeff_available(), mc.cores = 2), list(TRUE, TRUE))
  expect_true(sigjeff_available())
})
