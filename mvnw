#!/bin/sh
# Runs the Maven version pinned in .mvn/maven.version. The first run fetches it by its coordinates:
# from the repository at MVNW_REPOURL if that is set, else through the installed Maven and its settings.
set -eu

fail() {
  echo "mvnw: $1" >&2
  exit 1
}

version=$(cat "$(dirname "$0")/.mvn/maven.version")
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
home="$cache/apache-maven-$version"

if [ ! -x "$home/bin/mvn" ]; then
  archive="apache-maven-$version-bin.tar.gz"
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/fetch.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  if [ -n "${MVNW_REPOURL:-}" ]; then
    url="${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/$archive"
    curl -fsSL -o "$work/$archive" "$url" || fail "cannot fetch $url with curl"
  elif command -v mvn >/dev/null 2>&1; then
    (cd "$work" && mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy \
      -Dartifact="org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2) ||
      fail "the installed Maven cannot fetch Maven $version"
  else
    fail "install Maven (Debian: apt install maven), or set MVNW_REPOURL to a Maven repository"
  fi
  tar -xzf "$work/$archive" -C "$work"
  [ -d "$home" ] || mv "$work/apache-maven-$version" "$home"
  rm -rf "$work"
fi

exec "$home/bin/mvn" "$@"
