package explain

// These types are what the script is given, as JSON. page/model.d.ts declares them again for it.
// Offsets count UTF-16 units, as JavaScript does.

// chunk is the number of a part of the data that the page unpacks only when it is shown.
type chunk int

// none stands in place of an index, a rule or a chunk.
const none = -1

type pageModel struct {
	File      string                  `json:"file"`
	Settings  []string                `json:"settings"`
	Source    chunk                   `json:"source"`
	Tokens    tokensModel             `json:"tokens"`
	Problems  []problem               `json:"problems"`
	Functions []*function             `json:"functions"`
	Narrowed  bool                    `json:"narrowed"`
	Passes    []passModel             `json:"passes"`
	Dialects  map[string]dialectModel `json:"dialects"`
	Rules     []ruleModel             `json:"rules"`
	Registers chunk                   `json:"registers"`
	// A link with no view in it shows the pass Open, in the view OpenView, with OpenAt selected.
	Open     int    `json:"open"`
	OpenView string `json:"openView"`
	OpenAt   origin `json:"openAt"`
}

type passModel struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	In      []string `json:"in"`
	Out     string   `json:"out"`
	Fixed   bool     `json:"fixed"`
	// Listing is none for a pass that failed or was never reached.
	Listing chunk   `json:"listing"`
	Micros  int64   `json:"micros"`
	Size    int     `json:"size"`
	Input   int     `json:"input"`
	Changed bool    `json:"changed"`
	Views   []*view `json:"views"`
	// Verdict says what went wrong in this pass.
	Verdict string `json:"verdict"`
}

type dialectModel struct {
	Summary string `json:"summary"`
	// Renumbers says that the numbers in its names are given afresh each time that it is printed.
	Renumbers bool `json:"renumbers"`
	// Forms gives each form's declaration and meaning.
	Forms map[string][2]string `json:"forms"`
}

type ruleModel struct {
	Name  string `json:"name"`
	Where string `json:"where"`
	YAML  string `json:"yaml"`
}

type tokensModel struct {
	// Kinds gives each kind's name and colour.
	Kinds [][2]string `json:"kinds"`
	// Runs holds each token's distance from the one before, its length and its kind.
	Runs []int32 `json:"runs"`
}

// problem is a diagnostic, or a note of one, at its place in the source.
type problem struct {
	At      origin `json:"at"`
	Message string `json:"message"`
	IsNote  bool   `json:"isNote"`
}

// origin is the start and end of a piece of the source, equal if there is none, and the index of a rule.
type origin [3]int32

// registersModel says where the allocator put the temporaries of each piece of the source.
type registersModel struct {
	// Temporaries gives each one's name, the variable that it stands for, and its home.
	Temporaries [][3]string `json:"temporaries"`
	// Operands holds three numbers for each: its instruction's origin's start less the last one's and length, and its temporary.
	Operands []int32 `json:"operands"`
}

type listingModel struct {
	Text   string `json:"text"`
	Syntax syntax `json:"syntax"`
	// Marks holds five numbers for each mark, in the order of the text and parents first: its start less the
	// last one's, its length, and its origin's start less the last one's, length and rule. Such numbers pack well.
	Marks []int32 `json:"marks"`
	// Sections gives a function's index, and its start and end, in the order of the text.
	Sections [][3]int32 `json:"sections"`
}

// view is a set of pictures of one pass, of which the page shows one at a time.
type view struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Figures chunk  `json:"figures"`

	figures []*figure
}

// figure is one picture. It has one of SVG, Tables, Tilings, Ranges, Proof and Facts, or only a Note.
type figure struct {
	Name     string `json:"name"`
	Function int    `json:"function"`
	// Token is the kind of token that an automaton accepts.
	Token   string `json:"token,omitempty"`
	Caption string `json:"caption,omitempty"`
	// Note says why there is no picture.
	Note string `json:"note,omitempty"`

	SVG string `json:"svg,omitempty"`
	// Entry is the id of the node at which a graph that is too large for its pane opens. By default it is the first.
	Entry string `json:"entry,omitempty"`
	// Links gives the origins of the lines of text in an element of the SVG, by its id.
	Links   map[string][]origin `json:"links,omitempty"`
	Tables  []tableModel        `json:"tables,omitempty"`
	Tilings []tiling            `json:"tilings,omitempty"`
	Ranges  *ranges             `json:"ranges,omitempty"`
	Proof   []proofStep         `json:"proof,omitempty"`
	Facts   *factsModel         `json:"facts,omitempty"`

	// graph is what dot makes the SVG of. Once it has, the tables are dropped and the legend joins the caption.
	graph, legend string
}

type tableModel struct {
	Head []string   `json:"head"`
	Rows [][]string `json:"rows"`
	// Key spells out the cells of a grid, which are short so that many fit.
	Key map[string]string `json:"key,omitempty"`
}

// proofStep is one judgment of a derivation, whose steps are listed in preorder. A primitive has no rule in its origin.
type proofStep struct {
	Text       string `json:"text"`
	At         origin `json:"at"`
	Parent     int    `json:"parent"`
	HasSubject bool   `json:"hasSubject"`
}

// tiling is one statement's tree, and the tiles that cover it.
type tiling struct {
	// Nodes are in preorder.
	Nodes []tiledNode `json:"nodes"`
	Tiles []*tile     `json:"tiles"`
}

type tiledNode struct {
	Label  string `json:"label"`
	Parent int    `json:"parent"`
	Tile   int    `json:"tile"`
}

type tile struct {
	At   origin   `json:"at"`
	Cost int      `json:"cost"`
	Code []string `json:"code"`
}

// ranges is a function's code, and where each temporary is live in it.
type ranges struct {
	Lines []rangedLine `json:"lines"`
	Bars  []*bar       `json:"bars"`
}

type rangedLine struct {
	Text string `json:"text"`
	At   origin `json:"at"`
}

// bar is one temporary. It gives lines by their indexes.
type bar struct {
	Name string `json:"name"`
	// Home is the register that it was given, or "spilled". Colour numbers the register.
	Home   string `json:"home"`
	Colour int    `json:"colour"`
	// Live lists stretches of the bar, where line i reaches from i to i+1.
	Live    [][2]float32 `json:"live"`
	Defined []int        `json:"defined"`
	Used    []int        `json:"used"`
}
