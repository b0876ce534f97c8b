#!/bin/sh
# Runs the Maven version pinned in .mvn/maven.version. The first run fetches it by its coordinates:
# from the repository at MVNW_REPOURL if that is set, else through the installed Maven and its settings.
set -eu

fail() {
  echo "mvnw: $1" >&2
  exit 1
}

root=$(dirname "$(readlink -f "$0")")
version=$(tr -d '[:space:]' <"$root/.mvn/maven.version")
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
home="$cache/apache-maven-$version"

fetch() {
  archive="apache-maven-$version-bin.tar.gz"
  work=$(mktemp -d "$cache/fetch.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  trap 'exit 1' HUP INT TERM
  if [ -n "${MVNW_REPOURL:-}" ]; then
    command -v curl >/dev/null 2>&1 || fail "MVNW_REPOURL needs curl; install it"
    curl -fsSL -o "$work/$archive" "${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/$archive" ||
      fail "cannot fetch Maven $version from MVNW_REPOURL"
  elif command -v mvn >/dev/null 2>&1; then
    (cd "$work" && mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy \
      -Dartifact="org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2) ||
      fail "the installed Maven cannot fetch Maven $version"
  else
    fail "install Maven (Debian: apt install maven), or set MVNW_REPOURL to a Maven repository"
  fi
  [ "$(sha512sum <"$work/$archive" 2>/dev/null || shasum -a 512 <"$work/$archive")" = "$(cat "$root/.mvn/maven.sha512")  -" ] ||
    fail "the archive of Maven $version does not match .mvn/maven.sha512"
  tar -xzf "$work/$archive" -C "$work"
  # One rename, so that a second run at the same time sees all of it or nothing.
  mv "$work/apache-maven-$version" "$cache/" 2>/dev/null || [ -x "$home/bin/mvn" ] || fail "cannot write $home"
}

if [ ! -x "$home/bin/mvn" ]; then
  mkdir -p "$cache"
  (fetch)
fi

# The build records what it started from, and the launcher compares.
exec "$home/bin/mvn" "-Dsources.checksum=$(sh "$root/.mvn/sources-checksum")" "$@"
