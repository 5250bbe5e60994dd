<h1>Oscillarium</h1>
