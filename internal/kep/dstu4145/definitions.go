package dstu4145

// definition is a curve's constants, in big-endian hex.
type definition struct {
	m         int
	exponents []int
	a         int
	b, n      string
	g         string // the base point, compressed
}

// definitions are in the order of the last arc of their OIDs. The cofactor is
// 2 where a = 1 and 4 where a = 0.
var definitions = [...]definition{
	{
		m: 163, exponents: []int{3, 6, 7}, a: 1,
		b: "5ff6108462a2dc8210ab403925e638a19c1455d21",
		n: "400000000000000000002bec12be2262d39bcf14d",
		g: "2e2f85f5dd74ce983a5c4237229daf8a3f35823be",
	},
	{
		m: 167, exponents: []int{6}, a: 1,
		b: "6ee3ceeb230811759f20518a0930f1a4315a827dac",
		n: "3fffffffffffffffffffffb12ebcc7d7f29ff7701f",
		g: "7a1f6653786a68192803910a3d30b2a2018b21cd54",
	},
	{
		m: 173, exponents: []int{1, 2, 10}, a: 0,
		b: "108576c80499db2fc16eddf6853bbb278f6b6fb437d9",
		n: "800000000000000000000189b4e67606e3825bb2831",
		g: "4d41a619bcc6eadf0448fa22fad567a9181d37389ca",
	},
	{
		m: 179, exponents: []int{1, 2, 4}, a: 1,
		b: "4a6e0856526436f2f88dd07a341e32d04184572beb710",
		n: "3ffffffffffffffffffffffb981960435fe5ab64236ef",
		g: "6ba06fe51464b2bd26dc57f48819ba9954667022c7d02",
	},
	{
		m: 191, exponents: []int{9}, a: 1,
		b: "7bc86e2102902ec4d5890e8b6b4981ff27e0482750fefc03",
		n: "40000000000000000000000069a779cac1dabc6788f7474f",
		g: "714114b762f2ff4a7912a6d2ac58b9b5c2fcfe76daeb7128",
	},
	{
		m: 233, exponents: []int{1, 4, 9}, a: 1,
		b: "6973b15095675534c7cf7e64a21bd54ef5dd3b8a0326aa936ece454d2c",
		n: "1000000000000000000000000000013e974e72f8a6922031d2603cfe0d7",
		g: "3fcda526b6cdf83ba1118df35b3c31761d3545f32728d003eeb25efe96",
	},
	{
		m: 257, exponents: []int{12}, a: 0,
		b: "1cef494720115657e18f938d7a7942394ff9425c1458c57861f9eea6adbe3be10",
		n: "800000000000000000000000000000006759213af182e987d3e17714907d470d",
		g: "2a29ef207d0e9b6c55cd260b306c7e007ac491ca1b10c62334a9e8dcd8d20fb6",
	},
	{
		m: 307, exponents: []int{2, 4, 8}, a: 1,
		b: "393c7f7d53666b5054b5e6c6d3de94f4296c0c599e2e2e241050df18b6090bdc90186904968bb",
		n: "3ffffffffffffffffffffffffffffffffffffffc079c2f3825da70d390fbba588d4604022b7b7",
		g: "216ee8b189d291a0224984c1e92f1d16bf75ccd825a087a239b276d3167743c52c02d6e7232aa",
	},
	{
		m: 367, exponents: []int{21}, a: 1,
		b: "43fc8ad242b0b7a6f3d1627ad5654447556b47bf6aa4a64b0c2afe42cadab8f93d92394c79a79755437b56995136",
		n: "40000000000000000000000000000000000000000000009c300b75a3fa824f22428fd28ce8812245ef44049b2d49",
		g: "324a6eddd512f08c49a99ae0d3f961197a76413e7be81a400ca681e09639b5fe12e59a109f78bf4a373541b3b9a0",
	},
	{
		m: 431, exponents: []int{1, 3, 5}, a: 1,
		b: "3ce10490f6a708fc26dfe8c3d27c4f94e690134d5bff988d8d28aaeaede975936c66bac536b18ae2dc312ca493117daa469c640caf3",
		n: "3fffffffffffffffffffffffffffffffffffffffffffffffffffffba3175458009a8c0a724f02f81aa8a1fcbaf80d90c7a95110504cf",
		g: "1a62ba79d98133a16bbae7ed9a8e03c32e0824d57aef72f88986874e5aae49c27bed49a2a95058068426c2171e99fd3b43c5947c857c",
	},
}
