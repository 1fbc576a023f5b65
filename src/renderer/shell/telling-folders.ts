/** For each file that shares its name with another: the fewest folders that tell it apart. */
export function tellingFolders(paths: readonly (string | undefined)[]): (string | undefined)[] {
  const steps = paths.map((path) => path?.split(/[\\/]/).reverse() ?? []);
  return steps.map((own) => {
    let namesakes = steps.filter((other) => other !== own && other[0] === own[0]);
    if (namesakes.length === 0) return undefined;
    const telling: string[] = [];
    for (let depth = 1; depth < own.length && namesakes.length > 0; depth++) {
      const alike = namesakes.filter((other) => other[depth] === own[depth]);
      if (alike.length < namesakes.length) telling.unshift(own[depth]);
      namesakes = alike;
    }
    return telling.join('/') || undefined;
  });
}
