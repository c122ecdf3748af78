# Completion for bash. It asks the program for its commands and options.
_pincer() {
  local program=${1/#\~/$HOME} current=$2 previous=$3 help words
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
  else
    help=$("$program" help "${COMP_WORDS[1]}" 2>/dev/null)
    if [[ $previous == -* ]] && [[ $help == *[\ ,]"$previous "FILE* || $previous == -f ]]; then
      compopt -o filenames 2>/dev/null
      mapfile -t COMPREPLY < <(compgen -f -- "$current")
      return
    fi
    [[ $current == -* ]] || return 0
    words=$(sed -n 's/^  \(-.,\)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -F _pincer pincer
