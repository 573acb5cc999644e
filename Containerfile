# The image for the termination competition: docs/competition.md says how to build and try it.

FROM rust:1-bookworm AS build
WORKDIR /source
COPY Cargo.toml Cargo.lock ./
COPY certs certs
COPY checker checker
COPY syntax syntax
COPY tests tests
COPY verifier verifier
RUN cargo build --release --locked --bins

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libz3-4 \
    && rm -rf /var/lib/apt/lists/*
# On every user's PATH: the competition runs `solver` as its own user, from any folder.
COPY --from=build /source/target/release/sizecert /source/target/release/sizecert-verify /usr/local/bin/
COPY scripts/solver /usr/local/bin/solver
RUN chmod 755 /usr/local/bin/solver
CMD ["solver", "--name"]
