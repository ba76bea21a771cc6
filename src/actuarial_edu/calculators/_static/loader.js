// Stands in for Pyodide's own pyodide.mjs, for the calculators and for JupyterLite alike. It finds the
// distribution that the site was built for, and knows the site's own wheels by name.
export async function loadPyodide({ packages = [], ...options }) {
  const near = (path) => new URL(path, import.meta.url).href;
  const { distribution, wheels } = await (await fetch(near("python.json"), { cache: "no-cache" })).json();
  const indexURL = near(distribution);
  const pyodide = await import(`${indexURL}pyodide.mjs`);
  packages = packages.map((name) => (name in wheels ? near(wheels[name]) : name));
  return pyodide.loadPyodide({ ...options, indexURL, packages });
}
