package build

import (
	"testing"
	"testing/fstest"

	"github.com/kastro-ssg/kastro/pkg/internal/diag"
	"github.com/kastro-ssg/kastro/pkg/internal/engine/bridge"
	"github.com/kastro-ssg/kastro/pkg/internal/modules"
	"github.com/kastro-ssg/kastro/pkg/internal/project"
	"github.com/kastro-ssg/kastro/pkg/internal/render"
)

// weather is a toy extension, whose forecasts come from outside the site.
func weather(forecasts map[string]string) project.Extension {
	kind := &render.Kind{Name: "forecast", Fingerprint: func(_ *render.State, city string) string { return forecasts[city] }}
	forecast := func(_ *render.Task, city string) (string, error) {
		if forecasts[city] == "" {
			return "", diag.Errorf(diag.Position{File: "forecasts.txt", Line: 1, Column: 1}, "there is no forecast for %s", city)
		}
		return forecasts[city], nil
	}
	const source = `import { ask } from "kastro:core";
export const forecast = (city: string): string => ask("forecast", city);`
	return project.Extension{
		Calls:   []render.Call{bridge.Register("forecast", forecast, bridge.On(kind))},
		Modules: modules.Set{Files: fstest.MapFS{"index.ts": {Data: []byte(source)}}, Modules: map[string]modules.Entry{"weather": {File: "index.ts"}}},
	}
}

const cities = `
-- src/pages/oslo.jsx --
import { forecast } from "weather";
export default () => <p>{forecast("Oslo")}</p>;
-- src/pages/lima.jsx --
import { forecast } from "weather";
export default () => {
  try { return <p>{forecast("Lima")}</p>; } catch { return <p>Unknown</p>; }
};
`

func TestACallIsOneRegistration(t *testing.T) {
	t.Parallel()
	s, forecasts := newToySite(t, cities), map[string]string{"Oslo": "Snow"}
	s.Registry.Extensions = append(s.Registry.Extensions, weather(forecasts))
	s.shows("oslo/index.html", "<p>Snow", "/lima/", "/oslo/")
	forecasts["Cairo"] = "Sun"
	s.shows("lima/index.html", "<p>Unknown")
	forecasts["Oslo"] = "Sleet"
	s.shows("oslo/index.html", "<p>Sleet", "/oslo/")
	forecasts["Lima"] = "Fog" // a call that failed has its dependency too
	s.shows("lima/index.html", "<p>Fog", "/lima/")
	delete(forecasts, "Oslo")
	s.fails("forecasts.txt:1:1: there is no forecast for Oslo")
}
